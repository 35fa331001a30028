// Steering a map: a drag chooses its window, and a click moves its parameters. Places are fractions of the picture.

import { byId, element, short } from "./dom.js";

const LEAST_DRAG = 6; // pixels
const SNAP = 8; // pixels, within which a click means a marked point
const STEPS = 300; // across the panel: a value is rounded to about a pixel

export const WINDOW_KEYS = ["centre", "radius"];

const rounded = (value, width) => {
  const unit = 10 ** Math.floor(Math.log10(width / STEPS));
  return short(Math.round(value / unit) * unit, 14);
};
const complex = ([re, im]) => `${re}${im.startsWith("-") ? "" : "+"}${im}i`;

/** `reading` locates the pointer; `write(texts)` is given the fields' new texts, by name. */
export function steerMaps(reading, write) {
  const frame = byId("frame");
  let start = null;
  frame.addEventListener("pointerdown", (event) => {
    const at = reading.locate(event);
    start = event.button === 0 && at.panel?.map ? at : null;
    if (start) frame.setPointerCapture(event.pointerId);
  });
  frame.addEventListener("pointermove", (event) => {
    const box = start && dragged(start, reading.locate(event));
    if (!box) return;
    const band = element("div", { className: "band" });
    for (const [side, fraction] of Object.entries(box)) band.style[side] = `${100 * fraction}%`;
    byId("readout").hidden = true;
    byId("marks").replaceChildren(band);
  });
  frame.addEventListener("pointerup", (event) => {
    if (!start) return;
    const box = dragged(start, reading.locate(event));
    const texts = box ? zoomed(start.panel, box) : clicked(start);
    start = null;
    reading.clear();
    write(texts);
  });
  frame.addEventListener("pointercancel", () => (start = null));
}

/** The box that a drag chooses, if it is one. That of a complex plane has the panel's shape, so that angles stay true. */
function dragged(start, end) {
  const { box, map } = start.panel, [across, up] = [box.right - box.left, box.bottom - box.top];
  const [dx, dy] = [end.x - start.x, end.y - start.y];
  if (Math.hypot(dx * start.width, dy * start.height) < LEAST_DRAG) return null;
  const least = map.fields.length === 1 ? Math.max(Math.abs(dx) / across, Math.abs(dy) / up) : LEAST_DRAG / start.width;
  const [width, height] = [Math.max(Math.abs(dx), least * across), Math.max(Math.abs(dy), least * up)];
  return { left: start.x - (dx < 0 ? width : 0), top: start.y - (dy < 0 ? height : 0), width, height };
}

function valueAt({ box, map }, x, y) {
  const shares = [(x - box.left) / (box.right - box.left), (box.bottom - y) / (box.bottom - box.top)];
  return map.limits.map(([low, high], axis) => low + shares[axis] * (high - low));
}

function zoomed(panel, { left, top, width, height }) {
  const [low, high] = [valueAt(panel, left, top + height), valueAt(panel, left + width, top)];
  const sizes = low.map((value, axis) => Math.abs(high[axis] - value));
  const centre = low.map((value, axis) => rounded((value + high[axis]) / 2, sizes[axis]));
  const radii = sizes.map((size) => short(size / 2));
  if (panel.map.fields.length === 2) return { centre: `[${centre.join(", ")}]`, radius: `[${radii.join(", ")}]` };
  return { centre: complex(centre), radius: Math.abs(sizes[0] / sizes[1] - 1) < 0.01 ? radii[0] : `[${radii.join(", ")}]` };
}

function clicked({ panel, x, y, width }) {
  const { box, map } = panel, value = valueAt(panel, x, y), sizes = map.limits.map(([low, high]) => Math.abs(high - low));
  const pixels = ({ at }) => Math.hypot(...at.map((part, axis) => (part - value[axis]) / sizes[axis])) * (box.right - box.left) * width;
  const [marked] = map.points.filter((point) => pixels(point) < SNAP).sort((a, b) => pixels(a) - pixels(b));
  const parts = value.map((part, axis) => rounded(part, sizes[axis]));
  const texts = marked?.texts ?? (map.fields.length === 2 ? parts : [complex(parts)]);
  return Object.fromEntries(map.fields.map((name, index) => [name, texts[index]]));
}
