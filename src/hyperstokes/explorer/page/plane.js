// The singulants in the complex plane, each on its ray from the origin.

import { short } from "./dom.js";

const COLOURS = ["#0040d0", "#d40000", "#00803a", "#b000a8", "#a86400", "#007a8a", "#444444"];
const RADIUS = 92, EDGE = 128, LINE = 13;

function shape(tag, attributes, text = "") {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return node;
}

const pretty = (name) => name.replace("sigma", "σ").replace(/(?<=[σλ])\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[digit]);

export function drawPlane(svg, singulants) {
  const points = Object.entries(singulants);
  const largest = Math.max(0, ...points.map(([, [re, im]]) => Math.hypot(re, im))) || 1;
  const unit = Number(largest.toPrecision(1)), scale = RADIUS / Math.max(unit, largest), labels = [];
  svg.replaceChildren(
    shape("path", { class: "axis", d: `M ${-EDGE} 0 H ${EDGE} M 0 ${-EDGE} V ${EDGE}` }),
    shape("circle", { class: "axis", r: unit * scale, fill: "none", "stroke-dasharray": "2 3" }),
    shape("text", { class: "scale", x: 4 - EDGE, y: EDGE - 4 }, `circle: modulus ${unit}`),
  );
  points.forEach(([name, [re, im]], index) => {
    const [x, y, colour] = [re * scale, -im * scale, COLOURS[index % COLOURS.length]];
    const text = pretty(name), width = 6 * text.length;
    const label = { left: Math.min(x + 7, EDGE - width), y: y - 6, width };
    const covers = (other) =>
      Math.abs(other.y - label.y) < LINE && label.left < other.left + other.width && other.left < label.left + width;
    while (labels.some(covers)) label.y += LINE / 2;
    labels.push(label);
    svg.append(
      shape("line", { x2: x, y2: y, stroke: colour, "stroke-width": 1.5, "stroke-opacity": 0.6 }),
      shape("circle", { cx: x, cy: y, r: 3.5, fill: colour }),
      shape("text", { x: label.left, y: label.y, fill: colour }, text),
    );
  });
}

/** The two that are nearest to one ray, in words. */
export function closestPair(singulants) {
  const points = Object.entries(singulants), pairs = [];
  points.forEach(([first, [a, b]], index) => {
    for (const [second, [c, d]] of points.slice(index + 1)) {
      pairs.push({ names: `${pretty(first)} and ${pretty(second)}`, gap: Math.abs(Math.atan2(a * d - b * c, a * c + b * d)) });
    }
  });
  const [best] = pairs.sort((one, other) => one.gap - other.gap);
  if (!best) return "";
  return best.gap < 1e-11 ? `${best.names} are on one ray.` : `${best.names} are ${short(best.gap)} radians apart.`;
}
