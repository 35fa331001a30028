// The fields of one figure's keys, and of a problem's letters.

import { element, short } from "./dom.js";
import { slidersFor } from "./sliders.js";

const TYPING_PAUSE = 450; // ms
const LONG_TEXT = 18; // characters, past which a field gets a line of its own
const ROW_LENGTH = 31, MOST_ROWS = 8; // of a formula's field, in characters
const LETTER = "parameters.";

/** It grows with its text, and Enter ends it as it does a field of one line. Shift and Enter start a new line. */
function asFormula(area, description) {
  const rows = () => area.value.split("\n").reduce((sum, line) => sum + (Math.ceil(line.length / ROW_LENGTH) || 1), 0);
  const fit = () => (area.rows = area.value ? Math.min(MOST_ROWS, rows()) : 2);
  area.placeholder = area.title = description;
  area.addEventListener("input", fit);
  area.onkeydown = (event) => {
    if (event.key !== "Enter" || event.shiftKey) return;
    event.preventDefault();
    area.dispatchEvent(new Event("change", { bubbles: true }));
  };
  fit();
}

export class Controls {
  /** `typed` holds each field's text, and `changed` is called after any of it changes. */
  constructor(subject, typed, changed) {
    Object.assign(this, { subject, typed, changed, positions: {}, letters: new Map(), added: [] });
    this.letterList = element("div");
    this.keys = subject.controls.filter(({ kind }) => kind !== "letters").map((description) => this.field(description));
    this.truncations = this.keys.filter((field) => field.truncation);
    const nodes = (isFormula) => this.keys.filter(({ kind }) => (kind === "formula") === isFormula).map(({ node }) => node);
    this.nodes = [...nodes(true), ...(subject.view ? [this.letterList, this.adding()] : []), ...nodes(false)];
    // Which of a problem's fields matter is known once the server has read it.
    if (subject.view) for (const { node, input, kind } of this.keys) node.hidden = kind !== "formula" || !input.value;
  }

  get fields() {
    return [...this.keys, ...this.letters.values()];
  }

  field(description, label = description.name, fullLabel = label) {
    const { name, kind } = description, text = this.subject.texts[name] ?? "";
    const mayBeEmpty = kind === "formula" || name.startsWith(LETTER);
    const input = element(kind === "formula" ? "textarea" : "input", { ariaLabel: fullLabel, spellcheck: false });
    Object.assign(input, { value: (this.typed[name] ??= text), placeholder: mayBeEmpty ? "" : text });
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
      timer = setTimeout(() => input.isConnected && input.onchange(), TYPING_PAUSE);
    };
    const sliders = slidersFor({ ...description, name: fullLabel }, write), note = element("small", {}, description.description);
    const node = element("div", { className: `control ${kind}` });
    node.classList.toggle("long", kind === "text" && text.length > LONG_TEXT);
    node.append(element("label", {}, element("span", {}, label), input), sliders?.node ?? "", note);
    if (kind === "formula") asFormula(input, description.description);
    return { ...description, node, input, sliders, note, write };
  }

  /** For a name that is not found by itself, such as one of several letters, or e. */
  adding() {
    const input = element("input", { placeholder: "mass=2", title: "Another name, with its value", spellcheck: false, ariaLabel: "parameters" });
    this.addingNote = element("small");
    input.onchange = () => {
      const entries = input.value.replace(/^\s*\{(.*)\}\s*$/, "$1").split(/[,;]/).filter((entry) => entry.trim());
      const pairs = entries.map((entry) => entry.match(/^\s*([^\s=:]+)\s*[=:]\s*(\S.*?)\s*$/));
      input.ariaInvalid = String(pairs.includes(null));
      this.addingNote.textContent = pairs.includes(null) ? "Write a name and its value, as in b=1." : "";
      if (pairs.includes(null) || !pairs.length) return;
      for (const [, letter, text] of pairs) {
        this.typed[LETTER + letter] = text;
        if (this.letters.has(letter)) this.letters.get(letter).input.value = text;
      }
      [this.added, input.value] = [pairs.map(([, letter]) => letter), ""];
      this.changed();
    };
    return element("div", { className: "control" }, element("label", {}, element("span", {}, "parameters"), input), this.addingNote);
  }

  /** Offer the formulas and letters that the problem has so far. A field that stays keeps its node, and so the cursor. */
  offer({ fields, letters }) {
    for (const { name, node, kind } of this.keys) if (kind === "formula") node.hidden = !fields.includes(name);
    // A value that has no field is forgotten, or an x of the last problem would turn a later one's variable into a constant.
    for (const name in this.typed) if (name.startsWith(LETTER) && !letters.includes(name.slice(LETTER.length))) this.typed[name] = "";
    for (const [letter, { node }] of this.letters) {
      if (!letters.includes(letter) && this.letters.delete(letter)) node.remove();
    }
    for (const letter of letters.filter((letter) => !this.letters.has(letter))) {
      const label = this.keys.some(({ name }) => name === letter) ? `letter ${letter}` : letter;
      const field = this.field({ name: LETTER + letter, kind: "complex", description: "" }, letter, label);
      field.sliders.node.hidden = true;
      this.letters.set(letter, field);
      this.letterList.append(field.node);
    }
    const unused = this.added.filter((letter) => !letters.includes(letter));
    this.addingNote.textContent = unused.length ? `The problem has no such parameter: ${unused.join(", ")}.` : "";
    this.added = [];
  }

  /** Show what the server made of the text. Sliders stay put while newer text is on its way. */
  settle(positions, isCurrent) {
    this.positions = positions;
    for (const { name, kind, node, sliders, note, description } of this.fields) {
      if (kind === "formula") continue;
      const at = positions[name];
      if (!name.startsWith(LETTER)) node.hidden = at === undefined;
      if (sliders) sliders.node.hidden = !at;
      if (at && isCurrent) sliders?.place(at);
      const isWord = Array.isArray(at) && /^(optimal|auto)$/.test(this.typed[name].trim());
      note.textContent = isWord ? `${description}. Here ${short(at[0], 6)}.` : description;
    }
  }

  /** When time ran out before the server could say which fields matter, any of them may. */
  offerAll() {
    if (Object.keys(this.positions).length) return;
    for (const { node, kind } of this.keys) if (kind !== "formula") node.hidden = false;
  }

  blame(message) {
    for (const { name, node, input } of this.fields) {
      const isBlamed = message.split("\n").some((line) => line.startsWith(name) && /^[ .:[]/.test(line.slice(name.length)));
      input.ariaInvalid = String(isBlamed);
      if (isBlamed) node.hidden = false;
    }
  }

  write(name, text) {
    this.keys.find((field) => field.name === name).write(text);
  }

  /** Several fields, by name, in one step of the history. */
  writeAll(texts) {
    for (const { name, input } of this.fields) if (name in texts) input.value = this.typed[name] = texts[name];
    this.changed();
  }

  get follows() {
    return this.truncations.every(({ name }) => this.typed[name].trim() === "optimal");
  }

  /** Switched off, the truncations stay at what `optimal` came to. */
  follow(on) {
    for (const { name, input } of this.truncations) {
      const now = this.positions[name] ? short(this.positions[name][0], 12) : this.subject.texts[name];
      input.value = this.typed[name] = on ? "optimal" : now;
    }
    this.changed();
  }
}
