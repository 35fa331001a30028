// The fields of one figure's keys.

import { element, short } from "./dom.js";
import { slidersFor } from "./sliders.js";

const TYPING_PAUSE = 450; // ms

export class Controls {
  /** `typed` holds each key's text, and `changed` is called after any of it changes. */
  constructor(descriptions, typed, changed) {
    Object.assign(this, { typed, changed, positions: {} });
    this.fields = descriptions.map((description) => this.field(description));
    this.truncations = this.fields.filter((field) => field.truncation);
  }

  field(description) {
    const { name, text, kind } = description;
    const input = element("input", { value: (this.typed[name] ??= text), placeholder: text, spellcheck: false });
    input.ariaLabel = name;
    let timer;
    const write = (value) => {
      clearTimeout(timer);
      if (input.value !== value) input.value = value;
      if (this.typed[name] === value) return;
      this.typed[name] = value;
      this.changed();
    };
    input.onchange = () => write(input.value);
    input.oninput = () => {
      clearTimeout(timer);
      timer = setTimeout(input.onchange, TYPING_PAUSE);
    };
    const sliders = slidersFor(description, write), note = element("small", {}, description.description);
    const isLong = kind === "named" || (kind === "text" && text.length > 18);
    const node = element("div", { className: isLong ? "control long" : "control" });
    node.append(element("label", {}, element("span", {}, name), input), sliders?.node ?? "", note);
    return { ...description, node, input, sliders, note };
  }

  /** Show what the server made of the text. Sliders stay put while newer text is on its way. */
  settle(positions, isCurrent) {
    this.positions = positions;
    for (const { name, node, sliders, note, description } of this.fields) {
      const at = positions[name];
      node.hidden = at === undefined;
      if (sliders) sliders.node.hidden = !at;
      if (at && isCurrent) sliders?.place(at);
      const isWord = Array.isArray(at) && /^(optimal|auto)$/.test(this.typed[name].trim());
      note.textContent = isWord ? `${description}. Here ${short(at[0], 6)}.` : description;
    }
  }

  blame(message) {
    for (const { name, node, input } of this.fields) {
      const isBlamed = message.split("\n").some((line) => line.split(/[ .:[]/)[0] === name);
      input.ariaInvalid = String(isBlamed);
      if (isBlamed) node.hidden = false;
    }
  }

  get follows() {
    return this.truncations.every(({ name }) => this.typed[name].trim() === "optimal");
  }

  /** Switched off, the truncations stay at what `optimal` came to. */
  follow(on) {
    for (const { name, input, text } of this.truncations) {
      const now = this.positions[name] ? short(this.positions[name][0], 12) : text;
      input.value = this.typed[name] = on ? "optimal" : now;
    }
    this.changed();
  }
}
