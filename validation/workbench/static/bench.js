// One problem's bench: it holds the form, and asks the server again whenever that changes.

import { clearAnswer, markStale, setStale, showAnswer } from "./answer.js";
import { byId, trouble } from "./dom.js";
import { exampleValues, markReplaced, noteDrawn, showFields, showPicture } from "./fields.js";
import { afterTyping, forgetMistakes, noteMistake } from "./mistakes.js";
import { base64, onFile, onTab, reflect, showPanels, showTab, showTypeset } from "./panels.js";
import * as run from "./run.js";
import { asker, download } from "./server.js";
import { recall, remember } from "./store.js";

// After a key, in ms. A slow problem waits longer, as each run that is overtaken is wasted.
const SOON = 10;
const LATER = 400;
const TEXTS = [...document.querySelectorAll("[data-key]")];
const askPicture = asker("picture");
const askFormula = asker("formula");

let name, problem, catalogue, form, upload, timer, pictured;
let isSlow = false;
let isDue = false; // A solve is still to start, so there is no job to cancel yet.
let replaced = [];

const isPart = () => name === "part";
const stamp = () => `${name} ${form.revision}`;

function blankForm() {
  return {
    ...Object.fromEntries(TEXTS.map((input) => [input.dataset.key, ""])),
    part: isPart() ? catalogue.part : "",
    values: isPart() ? {} : exampleValues(problem),
    models: [], quantities: [], sought: "", base: "", tab: "formula", revision: 0,
  };
}

function request(searching) {
  const { tab, revision, sought, base, ...fields } = form;
  const search = searching ? { sought: byId("sought").value, base: byId("base").value } : {};
  return { ...fields, ...search, problem: name, data: upload?.content ?? "" };
}

export async function openBench(chosen, described, all) {
  if (chosen === name) return;
  clearTimeout(timer);
  run.ignore();
  [name, problem, catalogue] = [chosen, described, all];
  form = { ...blankForm(), ...recall(`form ${name}`) };
  upload = recall(`upload ${name}`);
  byId("bench").classList.toggle("part", isPart());
  byId("editor").hidden = !isPart();
  [isDue, replaced] = [true, []];
  forgetMistakes();
  clearAnswer();
  showPicture({});
  noteDrawn();
  showTypeset(null);
  showForm();
  const opened = stamp();
  const previews = Promise.all([redraw(), retypeset()]);
  if (isPart()) await previews;
  if (opened === stamp() && !(await run.resume(opened, follower())) && isDue) solve();
}

function showForm() {
  const shown = problem ?? { parameters: [], quantities: [{ name: "stress" }], models: [], measures: [] };
  showFields(shown, form.values, isPart(), changed);
  markReplaced(replaced);
  showPanels(shown, form, changed);
  for (const input of TEXTS) if (input.value !== form[input.dataset.key]) input.value = form[input.dataset.key];
  showTab(form.tab);
  save();
}

function save() {
  remember(`form ${name}`, form);
  reflect(form, upload, catalogue.upload_bytes);
}

function changed(key) {
  form.revision++;
  save();
  afterTyping(key);
  run.ignore();
  isDue = true;
  markStale();
  clearTimeout(timer);
  timer = setTimeout(refresh, isSlow || key === "part" ? LATER : SOON);
}

async function refresh() {
  const before = stamp();
  if (isDue && !isPart()) solve();
  retypeset();
  await redraw(); // A part's text decides which fields there are, so its solve waits for that.
  if (isDue && before === stamp()) solve();
}

async function redraw() {
  const asked = name;
  const wanted = { problem: name, part: form.part, values: { ...form.values } };
  if (JSON.stringify(wanted) === pictured) return;
  pictured = null;
  setStale("picture", true);
  const state = await askPicture(wanted);
  if (!state || asked !== name) return;
  if (state.problem && JSON.stringify(state.problem) !== JSON.stringify(problem) && adopt(state.problem)) return redraw();
  noteMistake("picture", state);
  setStale("picture", state.status !== "done");
  if (state.status === "done") {
    pictured = JSON.stringify(wanted);
    showPicture(state, problem.bodies);
    noteDrawn(problem, form.values, isPart());
  } else if (state.status !== "mistake") trouble(state.message);
}

// Takes a part's new fields, and says whether a value had to go because its field has.
function adopt(described) {
  problem = described;
  const among = (entries) => (own) => entries.some((entry) => entry.name === own);
  const gone = Object.keys(form.values).filter((own) => !among(problem.parameters)(own));
  for (const own of gone) delete form.values[own];
  form.models = form.models.filter(among(problem.models));
  form.quantities = form.quantities.filter(among(problem.quantities));
  if (form.reference !== "measured" && !among(problem.models)(form.reference)) form.reference = "";
  showForm();
  return gone.length > 0;
}

async function retypeset() {
  const { part, values, formula, free } = form;
  for (const id of ["typeset", "dimension"]) setStale(id, true);
  const state = await askFormula(formula.trim() && { problem: name, part, values, formula, free });
  if (!state && formula.trim()) return;
  noteMistake("formula", state);
  showTypeset(state);
  setStale("typeset", false);
  setStale("dimension", false);
}

function follower() {
  const began = performance.now();
  return (state) => {
    isSlow = performance.now() - began > 2000;
    noteMistake("run", state);
    isDue = false;
    if (state.replaced) setReplaced(state.replaced);
    showAnswer(state, problem, form, useFormula);
  };
}

function setReplaced(names) {
  markReplaced((replaced = names));
  noteDrawn(problem, form.values, isPart());
}

function cancel() {
  run.cancel();
  if (!isDue) return;
  isDue = false;
  showAnswer({ status: "cancelled" });
}

function solve(searching = false) {
  isDue = false;
  trouble("");
  noteMistake("run", null);
  // The ranges of a search are set one by one, and their grid is not what the user wants.
  if (form.tab === "search" && !searching) {
    run.cancel();
    return markStale("Press Find a formula when the ranges are set.");
  }
  markStale();
  run.start(request(searching), stamp(), follower());
}

function useFormula(text) {
  Object.assign(form, { formula: text, free: "", tab: "formula" });
  showForm();
  changed();
  byId("formula").focus();
}

function setUpload(file) {
  upload = file;
  remember(`upload ${name}`, upload);
  noteMistake("upload", null);
  setReplaced([]);
  if (!upload && form.reference === "measured") form.reference = "";
  changed();
}

function chooseTab(tab) {
  const waited = form.tab === "search" && tab !== "search" && byId("answer").dataset.status === "idle";
  showTab((form.tab = tab));
  save();
  if (waited) solve();
}

for (const input of TEXTS) {
  input.addEventListener("input", () => {
    form[input.dataset.key] = input.value;
    changed(input.dataset.key);
  });
}
for (const key of ["sought", "base"]) {
  byId(key).addEventListener("input", ({ target }) => {
    form[key] = target.value;
    changed();
  });
}
onTab(chooseTab);
onFile(async (file, ...more) => {
  chooseTab("data");
  if (more.length) return noteMistake("upload", { status: "mistake", fields: ["data"], message: "Drop one file at a time." });
  if (file.size && file.size <= catalogue.upload_bytes) return setUpload({ name: file.name, content: await base64(file) });
  const large = `is over the page's limit of ${catalogue.upload_bytes / 1e6} MB. The command line takes larger files`;
  noteMistake("upload", { status: "mistake", fields: ["data"], message: `${file.name} ${file.size ? large : "is empty"}.` });
});
byId("remove").addEventListener("click", () => {
  setUpload(null);
  byId("choose").focus();
});
byId("by-data").addEventListener("change", ({ target }) => {
  form.reference = target.checked ? "measured" : "";
  changed();
});
byId("reset").addEventListener("click", () => {
  form.values = blankForm().values;
  showForm();
  changed();
});
byId("search").addEventListener("click", () => solve(true));
byId("stop").addEventListener("click", ({ target }) => {
  if (target.textContent === "Cancel") cancel();
  else solve(form.tab === "search");
});
for (const button of document.querySelectorAll("[data-file]")) {
  button.addEventListener("click", () => {
    button.setAttribute("aria-busy", "true");
    download(run.jobPath(button.dataset.file)).finally(() => button.removeAttribute("aria-busy"));
  });
}
