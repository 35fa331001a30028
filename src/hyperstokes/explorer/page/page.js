// The page: ask for a picture whenever the text changes, and show the latest one that came.

import { readAddress, writeAddress } from "./address.js";
import { answer, ask } from "./api.js";
import { Controls } from "./controls.js";
import { byId, element, formula, png, short } from "./dom.js";
import { DOWNLOADS, download, save, showBlock, tell } from "./keeping.js";
import { steerMaps, WINDOW_KEYS } from "./map.js";
import { closestPair, drawPlane } from "./plane.js";
import { Reading } from "./reading.js";

const PATIENCE = 600; // ms that newer values wait for a first picture, so that a dragged slider shows some
const LEAST_ZOOMED_POINTS = 41;

const typedFor = new Map(); // kept while other figures are looked at
const reading = new Reading((key, from, to, points) => {
  controls.write(key, `{from: ${short(from, 15)}, to: ${short(to, 15)}, points: ${Math.max(points, LEAST_ZOOMED_POINTS)}}`);
});
steerMaps(reading, (texts) => controls.writeAll(texts));
let listing, subject, controls;
let shown = null, pinned = null; // a picture's message, with its subject and text; of a pin, at first only the text
let request = null, waiting = false, timer;
let isSaved = false; // or is being saved: this picture, under this name

const record = (isStep) => writeAddress(subject, controls.typed, pinned?.typed, isStep);

function changed(isStep = true) {
  record(isStep);
  forgetReply();
  byId("optimal").checked = controls.follows;
  setStatus("Computing…", "busy");
  waiting = true;
  if (!timer) draw();
}

/** What was said of saving or downloading belongs to the picture and the name that it was said of. */
function forgetReply() {
  isSaved = false;
  enableButtons();
  tell(listing.file ? "" : "To save, run `hyperstokes explore` in a project's folder.");
}

function release() {
  timer = clearTimeout(timer);
  if (waiting) draw();
}

async function draw(patient = false) {
  request?.abort();
  const { signal } = (request = new AbortController());
  const asked = { subject, typed: { ...controls.typed } };
  waiting = false;
  clearTimeout(timer);
  timer = setTimeout(release, PATIENCE);
  setStatus("Computing…", "busy");
  if (pinned && !pinned.id) await drawPin(pinned, signal);
  const body = { subject: subject.id, typed: asked.typed, pin: pinned?.id, patient };
  let isOver = false;
  for await (const message of ask("view", body, signal)) {
    if (message.progress || message.form || message.used) {
      if (message.form && !waiting) showForm(message.form);
      else if (message.used && !waiting) controls.settle(message.used, true);
      else if (message.progress && !isOver) setStatus(message.progress, "busy");
      continue;
    }
    if (message.picture && asked.subject === subject) show({ ...message, ...asked });
    else if (message.error && !waiting) complain(message.error, message);
    else if (message.superseded && !isOver) complain("Another tab asked for a picture, which stopped this one.", { costly: true });
    isOver = !message.coarse;
    release();
  }
}

/** A pin that came from the address. One that gives no picture is dropped. */
async function drawPin(pin, signal) {
  const found = await answer("view", { subject: subject.id, typed: pin.typed }, signal);
  if (!signal.aborted && pinned === pin) pinned = found.id ? { ...found, ...pin } : null;
}

function setStatus(text, state) {
  byId("status").textContent = text;
  document.body.dataset.state = state;
  enableButtons();
}

/** They act on the picture that is shown, so they wait until it is the full one of what the fields hold. */
function enableButtons() {
  const { state } = document.body.dataset, isMarked = Boolean(document.querySelector('[aria-invalid="true"]'));
  for (const id of [...DOWNLOADS, "save"]) byId(id).disabled = state !== "ready" || isMarked;
  byId("save").disabled ||= isSaved || !listing?.file || !controls?.fields.length;
  byId("pin").disabled = !pinned && state !== "ready";
  byId("unready").hidden = state !== "refused" && !isMarked;
}

function complain(text, { costly = false, prompt = false } = {}) {
  const kept = `\nThe picture is still the ${shown?.coarse ? "coarse " : ""}one of the last values that gave one.`;
  byId("message").textContent = (prompt ? text.replace(/^\S+: g/gm, "G") : text) + (shown ? kept : "");
  Object.assign(byId("problem"), { hidden: false, className: prompt ? "prompt" : "" });
  byId("anyway").hidden = !costly;
  document.body.classList.add("stale");
  if (costly) controls.offerAll();
  controls?.blame(text);
  reading.use([]);
  setStatus("", "refused");
}

function showForm(form) {
  controls.offer(form);
  record(false);
  const { text, lines } = form.understood ?? {};
  byId("understood").hidden = !text;
  Object.assign(byId("caution"), { textContent: form.caution, hidden: !form.caution });
  byId("formula").ariaLabel = byId("formula").title = text ?? "";
  byId("formula").replaceChildren(...(lines?.length ? lines.map(formula) : [text ?? ""]));
  const views = listing.subjects.filter(({ id }) => form.views.includes(id));
  const tab = ({ id, view }) => element("button", { ariaPressed: String(id === subject.id), onclick: () => choose(id) }, view);
  // Tabs that stay are not replaced, or a click that ends the typing would be lost.
  const key = String([subject.id, ...form.views]);
  if (byId("views").dataset.key !== key) byId("views").replaceChildren(...views.map(tab));
  byId("views").dataset.key = key;
  byId("views").hidden = form.blank;
  if (views.length && !views.some(({ id }) => id === subject.id)) {
    enter(views[0]); // the fields stay, as one may be in use
    changed(false);
  }
}

function show(view) {
  shown = view;
  Object.assign(byId("picture"), { src: png(view.picture), alt: view.subject.label, hidden: false });
  byId("problem").hidden = true;
  document.body.classList.remove("stale");
  controls.blame("");
  controls.settle(view.positions, !waiting);
  reading.use(view.panels);
  const sweeps = view.panels.filter(({ zoom }) => zoom).map(({ variable }) => variable);
  byId("hint").hidden = !view.panels.length;
  byId("zoom-hint").hidden = !sweeps.length;
  const isMap = view.panels.some(({ map }) => map), zoomed = isMap ? WINDOW_KEYS : sweeps;
  byId("map-hint").hidden = !isMap;
  byId("unzoom").textContent = isMap ? "Whole map" : "Whole sweep";
  byId("unzoom").hidden = zoomed.every((key) => view.typed[key] === subject.texts[key]);
  byId("unzoom").onclick = () => controls.writeAll(Object.fromEntries(zoomed.map((key) => [key, subject.texts[key]])));
  byId("warnings").replaceChildren(...view.warnings.map((warning) => element("li", {}, warning)));
  byId("singulants").hidden = !Object.keys(view.singulants).length;
  drawPlane(byId("plane"), view.singulants);
  byId("gaps").textContent = closestPair(view.singulants);
  showBlock(view);
  showPin();
  setStatus(view.coarse ? "Coarse; computing the full curve…" : "", view.coarse || waiting ? "busy" : "ready");
}

function showPin() {
  const differences = Object.entries(pinned?.id && shown ? pinned.typed : {}).filter(([key, text]) => shown.typed[key] !== text);
  const isBelow = differences.length > 0 && !shown.overlaid && shown.picture !== pinned.picture;
  const values = differences.map(([key, text]) => `${key.replace("parameters.", "")} = ${text || "none"}`).join(", ");
  byId("pinned").hidden = !pinned;
  byId("pinned").textContent = values ? `Pinned (${isBelow ? "below" : "pale"}): ${values}` : "Pinned. Now change a value.";
  byId("pinned-picture").hidden = !isBelow;
  if (isBelow) byId("pinned-picture").src = png(pinned.picture);
  byId("pin").checked = Boolean(pinned);
}

/** Make it the subject, and clear what belongs to another. */
function enter(chosen) {
  const isSame = chosen.id === subject?.id;
  subject = chosen;
  byId("subject").value = listing.subjects.find(({ shared }) => shared === subject.shared).id;
  byId("save").textContent = `Save as ${subject.view ? "problem" : "variant"}`;
  document.title = `${subject.label} – hyperstokes explorer`;
  if (isSame) return;
  shown = pinned = null;
  for (const id of ["picture", "singulants", "problem", "hint"]) byId(id).hidden = true;
  byId("warnings").replaceChildren();
  byId("caption").textContent = subject.caption;
  reading.use([]);
  showBlock(null);
  showPin();
}

/** `address`, if it is given, holds the fields and the pin. */
function choose(id, address = null) {
  const chosen = listing.subjects.find((entry) => entry.id === id) ?? listing.subjects[0];
  if (chosen.shared !== subject?.shared) for (const id of ["views", "understood", "caution"]) byId(id).hidden = true;
  enter(chosen);
  if (address || !typedFor.has(subject.shared)) typedFor.set(subject.shared, { ...subject.texts, ...address?.typed });
  if (address) pinned = address.pinned && { typed: { ...subject.texts, ...address.pinned } };
  controls = new Controls(subject, typedFor.get(subject.shared), changed);
  byId("controls").replaceChildren(...controls.nodes);
  byId("optimal-switch").hidden = !controls.truncations.length;
  changed(!address);
  if (id && chosen.id !== id) tell(`The address names ${id}, which this project does not have.`, true);
}

async function list() {
  const found = await answer("listing", {});
  if (found.error) return complain(found.error);
  listing = found;
  const groups = new Map(found.subjects.map(({ heading }) => [heading, element("optgroup", { label: heading })]));
  const firsts = found.subjects.filter(({ shared }, index) => shared !== found.subjects[index - 1]?.shared);
  for (const { heading, id, label } of firsts) groups.get(heading).append(new Option(label, id));
  byId("subject").replaceChildren(...groups.values());
  byId("subject").value = firsts.find(({ shared }) => shared === subject?.shared)?.id;
}

async function open() {
  setStatus("Starting…", "busy");
  if (!listing) await list();
  const address = readAddress();
  if (listing) choose(address.id, address);
}

byId("subject").onchange = (event) => choose(event.target.value);
byId("new").onclick = () => {
  const { id, shared } = listing.subjects.find((entry) => entry.shared === "new.new");
  typedFor.delete(shared);
  subject = null;
  choose(id);
};
byId("optimal").onchange = (event) => controls.follow(event.target.checked);
byId("reset").onclick = () => (typedFor.delete(subject.shared), choose(subject.id));
byId("anyway").onclick = () => ((byId("problem").hidden = true), draw(true));
byId("name").oninput = () => (showBlock(shown), listing && forgetReply());
for (const kind of DOWNLOADS) byId(kind).onclick = () => download(kind, shown);
byId("controls").addEventListener("change", enableButtons); // the page itself marks `parameters`
byId("save").onclick = async () => {
  isSaved = true;
  enableButtons();
  if (await save(shown, controls.typed)) return list();
  isSaved = false;
  enableButtons();
};
byId("pin").onchange = (event) => {
  pinned = event.target.checked ? shown : null;
  showPin();
  if (!pinned && shown?.overlaid) changed();
  else record();
};
addEventListener("popstate", open);

await open();
