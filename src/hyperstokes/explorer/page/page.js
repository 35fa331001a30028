// The page: ask for a picture whenever the text changes, and show the latest one that came.

import { answer, ask } from "./api.js";
import { Controls } from "./controls.js";
import { byId, element } from "./dom.js";
import { closestPair, drawPlane } from "./plane.js";

const PATIENCE = 600; // ms that newer values wait for a first picture, so that a dragged slider shows some

const typedFor = new Map(); // kept while other figures are looked at
let listing, subject, controls;
let shown = null, pinned = null; // a picture's message, with its subject and text
let request = null, waiting = false, timer;

function changed() {
  byId("optimal").checked = controls.follows;
  setStatus("Computing…", "busy");
  waiting = true;
  if (!timer) draw();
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
  const body = { subject: subject.id, typed: asked.typed, pin: pinned?.id, patient };
  let isOver = false;
  for await (const message of ask("view", body, signal)) {
    if (message.progress) {
      if (!isOver) setStatus(message.progress, "busy");
      continue;
    }
    if (message.picture && asked.subject === subject) show({ ...message, ...asked });
    else if (message.error && !waiting) complain(message.error, message.costly);
    else if (message.superseded && !isOver) complain("Another tab asked for a picture, which stopped this one.", true);
    isOver = !message.coarse;
    release();
  }
}

function setStatus(text, state) {
  byId("status").textContent = text;
  document.body.dataset.state = state;
  // These act on the picture that is shown, so they wait until it is the full one.
  for (const id of ["parquet", "pdf", "save"]) byId(id).disabled = !shown?.id || state === "busy";
  byId("save").disabled ||= !listing?.file || !controls?.fields.length;
  byId("pin").disabled = !pinned && (!shown?.id || state === "busy");
}

function complain(text, isCostly = false) {
  const kept = `\nThe picture is still the ${shown?.coarse ? "coarse " : ""}one of the last values that gave one.`;
  byId("message").textContent = text + (shown ? kept : "");
  byId("problem").hidden = false;
  byId("anyway").hidden = !isCostly;
  document.body.classList.add("stale");
  controls?.blame(text);
  setStatus("", "refused");
}

function show(view) {
  shown = view;
  Object.assign(byId("picture"), { src: source(view), alt: view.subject.label, hidden: false });
  byId("problem").hidden = true;
  document.body.classList.remove("stale");
  controls.blame("");
  controls.settle(view.positions, !waiting);
  byId("warnings").replaceChildren(...view.warnings.map((warning) => element("li", {}, warning)));
  byId("singulants").hidden = !Object.keys(view.singulants).length;
  drawPlane(byId("plane"), view.singulants);
  byId("gaps").textContent = closestPair(view.singulants);
  showBlock();
  showPin();
  setStatus(view.coarse ? "Coarse; computing the full curve…" : "", view.coarse || waiting ? "busy" : "ready");
}

const source = (view) => `data:image/png;base64,${view.picture}`;

function showBlock() {
  const name = byId("name").value.trim() || "NAME";
  byId("block").textContent = shown ? `${shown.section}:\n  ${name}:\n${shown.block.replace(/^/gm, "    ")}` : "";
}

function showPin() {
  const differences = Object.entries(pinned?.typed ?? {}).filter(([key, text]) => shown.typed[key] !== text);
  const isBeside = differences.length > 0 && !shown.overlaid;
  const values = differences.map(([key, text]) => `${key} = ${text}`).join(", ");
  byId("pinned").hidden = !pinned;
  byId("pinned").textContent = values ? `Pinned (${isBeside ? "on the right" : "pale"}): ${values}` : "Pinned. Now change a value.";
  byId("pinned-picture").hidden = !isBeside;
  if (isBeside) byId("pinned-picture").src = source(pinned);
  byId("pin").checked = Boolean(pinned);
}

function choose(id) {
  subject = listing.subjects.find((entry) => entry.id === id) ?? listing.subjects[0];
  sessionStorage.setItem("subject", (byId("subject").value = subject.id));
  if (!typedFor.has(subject.shared)) typedFor.set(subject.shared, {});
  controls = new Controls(subject.controls, typedFor.get(subject.shared), changed);
  byId("controls").replaceChildren(...controls.fields.map((field) => field.node));
  byId("optimal-switch").hidden = !controls.truncations.length;
  byId("save").textContent = `Save as ${subject.saved_as}`;
  if (shown?.subject !== subject) {
    shown = pinned = null;
    for (const id of ["picture", "singulants", "problem"]) byId(id).hidden = true;
    byId("warnings").replaceChildren();
    byId("caption").textContent = subject.caption;
    showBlock();
    showPin();
  }
  changed();
}

function tell(text, failed = false) {
  Object.assign(byId("saved"), { textContent: text, className: failed ? "failed" : "" });
}

async function download(kind) {
  const { error, name, content } = await answer(kind, { id: shown.id });
  if (error) return tell(error, true);
  const href = URL.createObjectURL(new Blob([Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0))]));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function save() {
  tell("Saving…");
  const { error, saved } = await answer("save", { id: shown.id, name: byId("name").value.trim() });
  tell(error ?? saved, Boolean(error));
  if (saved) await list();
}

async function list() {
  const found = await answer("listing", {});
  if (found.error) return complain(found.error);
  listing = found;
  const groups = new Map(found.subjects.map(({ heading }) => [heading, element("optgroup", { label: heading })]));
  for (const { heading, id, label } of found.subjects) groups.get(heading).append(new Option(label, id));
  byId("subject").replaceChildren(...groups.values());
  byId("subject").value = subject?.id;
  if (!found.file) tell("To save, run `hyperstokes explore` in a project's folder.");
}

byId("subject").onchange = (event) => choose(event.target.value);
byId("optimal").onchange = (event) => controls.follow(event.target.checked);
byId("reset").onclick = () => (typedFor.delete(subject.shared), choose(subject.id));
byId("anyway").onclick = () => ((byId("problem").hidden = true), draw(true));
byId("name").oninput = showBlock;
byId("parquet").onclick = () => download("parquet");
byId("pdf").onclick = () => download("pdf");
byId("save").onclick = save;
byId("pin").onchange = (event) => {
  pinned = event.target.checked ? shown : null;
  showPin();
  if (!pinned && shown.overlaid) changed();
};

setStatus("Starting…", "busy");
await list();
if (listing) choose(sessionStorage.getItem("subject"));
