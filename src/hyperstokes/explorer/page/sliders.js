// Sliders only write text into a key's field; the server reads that text as it would read config.yaml.

import { element, short } from "./dom.js";

const SPAN_FACTOR = 5; // a slider for a size runs from a fifth of it to five times it

/** `range(value)` gives [low, high, step], and is asked again when a typed value falls outside. */
function slider(name, label, range, write, logarithmic = false) {
  const input = element("input", { type: "range", ariaLabel: `${name} ${label || "slider"}` });
  const [forth, back] = logarithmic ? [Math.log, Math.exp] : [Number, Number];
  let held = false, placed = false;
  input.onpointerdown = () => (held = true);
  input.onpointerup = input.onpointercancel = input.onblur = () => (held = false);
  input.oninput = () => write(back(input.valueAsNumber));
  const node = element("div", { className: "slider" }, element("span", {}, label), input);
  function place(value) {
    if (held || !Number.isFinite(forth(value))) return;
    const step = Number(input.step);
    if (!placed || forth(value) < Number(input.min) + step || forth(value) > Number(input.max) - step) {
      const [low, high, step] = range(value);
      Object.assign(input, { min: forth(low), max: forth(high), step });
    }
    placed = true;
    input.value = forth(value);
  }
  return { node, place };
}

function size(name, label, [low, high], write) {
  const range = (value) => [Math.max(low, value / SPAN_FACTOR), Math.min(high, value * SPAN_FACTOR), 0.01];
  return slider(name, label, range, (value) => write(Math.min(high, Math.max(low, Number(short(value))))), true);
}

/** To twelve digits, so that moving one slider keeps the other's value, and with it any collinearity. */
function polar(modulus, angle) {
  const [r, turns, radians] = [modulus, angle / Math.PI, angle].map((number) => short(number, 12));
  const onAxis = { 0: r, 0.5: `${r}i`, "-0.5": `-${r}i`, 1: `-${r}`, "-1": `-${r}` }[turns];
  return onAxis ?? (turns.length <= radians.length ? `${r}*exp(${turns}*pi*i)` : `${r}*exp(${radians}i)`);
}

function complex(name, write) {
  let r = 1, angle = 0;
  const modulus = size(name, "modulus", [0, Infinity], (value) => write(polar((r = value), angle)));
  const turn = (value) => write(polar(r, (angle = value * Math.PI)));
  const argument = slider(name, "argument", () => [-1, 1, 0.005], turn);
  function place([re, im]) {
    [r, angle] = [Math.hypot(re, im) || 1, Math.atan2(im, re)];
    modulus.place(r);
    argument.place(angle / Math.PI);
  }
  return { node: element("div", {}, modulus.node, argument.node), place };
}

/** The sliders of a key, as {node, place}; or null, if it has only its text. */
export function slidersFor({ name, kind, limits }, write) {
  const [low, high] = limits ?? [-Infinity, Infinity];
  const ofReal = ({ node, place }) => ({ node, place: ([re]) => place(re) });
  const line = (range) => ofReal(slider(name, "", range, (value) => write(short(value, 6))));
  if (kind === "complex") return complex(name, write);
  if (kind === "order") return line((value) => [1, Math.max(20, Math.ceil(3 * value)), 0.1]);
  if (kind === "whole") return line((value) => [low, Math.min(high, Math.max(low + 10, 3 * value)), 1]);
  if (kind === "positive" || (kind === "real" && low > 0)) {
    return ofReal(size(name, "", [Math.max(0, low), high], (value) => write(String(value))));
  }
  if (kind !== "real") return null;
  return line((value) => {
    const step = 10 ** Math.ceil(Math.log10(Math.max(1, Math.abs(value)))) / 100;
    const halfWidth = Math.max(4, 2 * Math.abs(value)), rounded = (edge, how) => how(edge / step) * step;
    return [rounded(Math.max(low, value - halfWidth), Math.ceil), rounded(Math.min(high, value + halfWidth), Math.floor), step];
  });
}
