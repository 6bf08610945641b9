// The four tabs: a formula, a search, measured data and options.

import { byId, element, markup, showStyled, trouble } from "./dom.js";
import { isRange } from "./fields.js";
import { sentence } from "./mistakes.js";

const option = (value, text = value) => element("option", { value }, text);
const isNumeric = (parameter) => !["choice", "text", "file"].includes(parameter.kind);

export function showTab(name) {
  for (const tab of byId("tabs").children) {
    const chosen = tab.id === `tab-${name}`;
    tab.setAttribute("aria-selected", chosen);
    tab.tabIndex = chosen ? 0 : -1;
    byId(tab.getAttribute("aria-controls")).hidden = !chosen;
  }
}

export function onTab(chosen) {
  const tabs = [...byId("tabs").children];
  tabs.forEach((tab, number) => {
    tab.addEventListener("click", () => chosen(tab.id.replace("tab-", "")));
    tab.addEventListener("keydown", ({ key }) => {
      const step = { ArrowRight: 1, ArrowLeft: -1 }[key];
      const next = step && tabs.at((number + step) % tabs.length);
      next?.focus();
      next?.click();
    });
  });
}

function names(heading, entries, after = "") {
  const insert = (name) => () => {
    const box = byId("formula");
    box.setRangeText(name + after, box.selectionStart, box.selectionEnd, "end");
    box.focus();
    box.dispatchEvent(new Event("input"));
  };
  return element("p", { class: "names" }, element("span", { class: "note" }, heading), entries.map(
    ({ name, description }) => element("button", { type: "button", title: description, click: insert(name) }, name)));
}

function ticks(key, entries, form, changed) {
  const box = byId(key).lastElementChild;
  const read = () => {
    form[key] = [...box.querySelectorAll(":checked")].map((tick) => tick.value);
    changed();
  };
  box.replaceChildren(...entries.map(({ name, description, source }) =>
    element("label", { class: "tick", title: description ?? source },
      element("input", { type: "checkbox", value: name, checked: form[key].includes(name), change: read }), name)));
}

// Fills in all that depends on the problem.
export function showPanels(problem, form, changed) {
  const numbers = problem.quantities.filter((quantity) => !quantity.curve);
  const first = (numbers[0] ?? problem.quantities[0]).name;
  const inputs = problem.parameters.filter(isNumeric);
  const modulus = problem.elastic ? [{ name: "E_star", description: "the contact modulus" }] : [];
  byId("formula").placeholder = `Test your own: ${first} = …`;
  byId("names").replaceChildren(
    names("Gives", problem.quantities, " = "), names("From", [...inputs, ...modulus, ...problem.measures]));
  byId("sought").replaceChildren(...numbers.map(({ name }) => option(name)));
  byId("sought").value = numbers.some(({ name }) => name === form.sought) ? form.sought : first;
  const formulas = problem.models.filter((model) => model.formula);
  byId("base").replaceChildren(option("", "nothing"), option("formula", "your formula"), ...formulas.map(({ name }) => option(name)));
  byId("base").value = form.base;
  const titled = ({ name, unit }) => (unit === "1" ? name : `${name} [${unit}]`);
  const varied = inputs.find(({ name }) => name === "load") ?? inputs[0];
  byId("columns-example").textContent = [varied, numbers[0]].filter(Boolean).map(titled).join(", ");
  const others = problem.models.filter(({ name }) => name !== problem.reference);
  byId("reference").replaceChildren(option("", problem.reference), ...others.map(({ name }) => option(name)), option("measured"));
  ticks("models", problem.models, form, changed);
  ticks("quantities", problem.quantities, form, changed);
}

// Brings up to date what follows from the form.
export function reflect(form, upload, limit) {
  const ranges = Object.keys(form.values).filter((name) => isRange(form.values[name]));
  byId("search-note").textContent = upload
    ? "The search follows your measured data, at their own points."
    : ranges.length
      ? `The formula is sought over the range of ${ranges.join(", ")}. All other inputs stay fixed.`
      : "First give a range to each input that the formula should hold for, with its a..b button.";
  byId("file-name").textContent = upload?.name ?? `or drop it here: CSV or xlsx, up to ${limit / 1e6} MB`;
  byId("remove").hidden = !upload;
  byId("by-data").disabled = byId("reference").lastChild.disabled = !upload;
  byId("by-data").checked = form.reference === "measured";
  byId("reference").value = form.reference;
  byId("formula").rows = Math.min(form.formula.split("\n").length, 8);
  const options = form.tolerance || form.accuracy || form.reference || form.models.length || form.quantities.length;
  for (const [tab, used] of Object.entries({ formula: form.formula.trim(), data: upload, compare: options })) {
    byId(`tab-${tab}`).classList.toggle("used", Boolean(used));
  }
}

export function showTypeset(state) {
  const done = state?.status === "done";
  const style = `.symbols { margin: 0; } .equation { max-width: 100%; box-sizing: border-box; }
    .equations { display: flex; flex-wrap: wrap; align-items: center; gap: 0 2rem; margin: 0.4rem 0; font-size: 1.1rem; }`;
  showStyled(byId("typeset"), done ? state.css + style : "", markup(done ? state.html : ""));
  const doubts = done ? state.warnings.map((text) => sentence(text.replace(/^formula: /, ""))) : [];
  const said = state?.status === "failed" ? state.message : doubts.join(" ");
  byId("dimension").className = said ? "warnings" : "sound";
  byId("dimension").textContent = said || (done ? "✓ No dimensions clash." : "");
}

// Calls `take` with a file that is chosen, or dropped anywhere on the bench.
export function onFile(take) {
  byId("choose").addEventListener("click", () => byId("file").click());
  byId("file").addEventListener("change", async ({ target }) => {
    if (target.files.length) await take(target.files[0]);
    target.value = "";
  });
  for (const kind of ["dragover", "dragleave", "drop"]) {
    addEventListener(kind, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      byId("bench").classList.toggle("dropping", kind === "dragover");
      if (kind !== "drop") return;
      if (byId("bench").hidden) trouble("Pick a problem first, and then drop the file.");
      else take(...event.dataTransfer.files);
    });
  }
}

export const base64 = (file) => new Promise((resolve, reject) => {
  const reader = new FileReader();
  reader.onload = () => resolve(reader.result.slice(reader.result.lastIndexOf(",") + 1));
  reader.onerror = () => reject(reader.error);
  reader.readAsDataURL(file);
});
