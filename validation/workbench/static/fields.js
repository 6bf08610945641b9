// The fields of a problem's parameters, and their ties to the drawing.

import { byId, element, markup } from "./dom.js";
import { typed } from "./numbers.js";

const DOTS = /\.{2,3}|…/;
const COUNT = /[,;][^,;]*points?\s*$/i;
const BARE = /^[\d\s.,;…+−-]*\d(e[-+]?\d+)?\s*$/i;
const WORDS = ["choice", "text"];
let view = 0;

export const isRange = (text) => DOTS.test(text ?? "");

export const exampleValues = (problem) =>
  Object.fromEntries(problem.parameters.filter((p) => p.example != null).map((p) => [p.name, typed(p.example, p)]));

// From half a value to its double, within the parameter's limits. A word or zero gives no hint.
function rangeAround(text, parameter) {
  const [, digits, unit] = text.match(/^\s*(-?[\d.]+(?:e[-+]?\d+)?)\s*([^\d\s;/,][^;]*)?$/) ?? [];
  if (!Number(digits)) return digits ? `${text.trim()}..` : "..";
  const ends = [0.5, 2].map((factor) => {
    let end = factor * digits;
    if (!unit) end = Math.min(Math.max(end, parameter.minimum ?? -Infinity), parameter.maximum ?? Infinity);
    return `${parameter.kind === "integer" ? Math.round(end) : Number(end.toPrecision(6))} ${unit ?? ""}`.trim();
  });
  return ends.join("..");
}

function control(parameter, id, blank) {
  if (parameter.kind !== "choice") {
    const words = { radius: ["flat"], modulus: ["rigid"] }[parameter.kind] ?? [];
    const also = [...parameter.choices, ...words];
    const attributes = { id, placeholder: blank, autocomplete: "off", autocapitalize: "off", spellcheck: "false" };
    const input = element("input", { ...attributes, list: parameter.choices.length ? `${id}-words` : null });
    return [input, element("datalist", { id: `${id}-words` }, also.map((value) => element("option", { value })))];
  }
  const others = parameter.choices.map((word) => element("option", {}, word));
  return [element("select", { id }, element("option", { value: "" }, blank ? `${blank} (default)` : "not given"), others)];
}

function field(parameter, values, isPart, changed) {
  const { name, unit, description } = parameter;
  const blank = typed(isPart ? parameter.example : parameter.default, parameter);
  const [input, words] = control(parameter, `value-${name}`, blank || (parameter.optional ? "optional" : ""));
  input.value = values[name] ?? "";
  let single = null;
  const toggle = () => {
    const text = input.value || blank;
    const back = single ?? text.replace(COUNT, "").split(DOTS).at(-1);
    single = isRange(text) ? null : input.value;
    input.value = isRange(text) ? back : rangeAround(text, parameter);
    input.focus();
    input.dispatchEvent(new Event("input"));
  };
  const vary = !WORDS.includes(parameter.kind) && element("button",
    { type: "button", class: "vary", title: "Vary it over a range", "aria-label": `Vary ${name} over a range`, click: toggle }, "a..b");
  const implied = element("span", { class: "unit" });
  const mark = () => {
    if (vary) vary.setAttribute("aria-pressed", isRange(input.value));
    implied.textContent = ["mm", "N", "MPa"].includes(unit) && BARE.test(input.value) ? unit : "";
  };
  mark();
  input.addEventListener("input", () => {
    values[name] = input.value;
    mark();
    changed(`values.${name}`);
  });
  input.addEventListener("focus", () => highlight(name));
  input.addEventListener("blur", () => highlight(null));
  return element("div", { class: "field value", "data-field": `values.${name}` },
    element("label", { for: input.id }, element("b", {}, name), !["a value of the part", name.replaceAll("_", " ")].includes(description) && element("small", {}, description)),
    input, implied, words, vary);
}

// Those of the example come first. The rest are folded away, unless one has been given a value.
export function showFields(problem, values, isPart, changed) {
  const leads = (p) => p.kind === "choice" && p === problem.parameters[0]; // It says what the bodies are.
  const isMain = (p) => p.example != null || (p.default == null && !p.optional) || leads(p);
  const build = (list) => list.map((parameter) => field(parameter, values, isPart, changed));
  const rest = problem.parameters.filter((p) => !isMain(p));
  byId("values").replaceChildren(...build(problem.parameters.filter(isMain)));
  byId("more-values").replaceChildren(...build(rest));
  byId("more").hidden = !rest.length;
  byId("more").open = rest.some((p) => values[p.name]);
  // The fold tells the moduli that it hides, as no answer should rest on an unseen material.
  (byId("more").ontoggle = () => {
    const moduli = rest.filter((p) => p.kind === "modulus" && !byId(`value-${p.name}`).closest(".replaced"))
      .map(({ name }) => [name, byId(`value-${name}`).value || byId(`value-${name}`).placeholder]);
    byId("moduli").textContent = moduli.filter(([, text]) => text && text !== "optional").map((pair) => pair.join(" = ")).join(", ");
  })();
}

// Says where the drawing has another value than the answer.
export function noteDrawn(problem, values, isPart) {
  const isDrawn = ({ name }) => [...byId("picture").querySelectorAll("[data-parameter]")].some((shape) => shape.dataset.parameter === name);
  const isReplaced = ({ name }) => byId(`value-${name}`)?.closest(".replaced");
  const isVaried = ({ name, kind }) => kind !== "text" && (isRange(values[name]) || values[name]?.includes(";"));
  const isLent = (p) => !isPart && !values[p.name]?.trim() && p.default == null && p.example != null && isDrawn(p);
  const names = (test) => (problem?.parameters ?? []).filter(test).map(({ name }) => name).join(", ");
  const [varied, replaced, lent] = [names(isVaried), names(isReplaced), names((p) => isLent(p) && !isReplaced(p))];
  byId("drawn-at").textContent = [
    varied && `Drawn at the last value of ${varied}.`,
    replaced && `Not drawn with the data's ${replaced}.`,
    lent && `Drawn with the example's ${lent}, which you left blank.`,
  ].filter(Boolean).join(" ");
}

// Strikes out the fields whose values come from the measured data instead.
export function markReplaced(names) {
  for (const own of document.querySelectorAll(".value")) {
    own.classList.toggle("replaced", names.includes(own.dataset.field.replace("values.", "")));
  }
  if (byId("more").querySelector(".replaced")) byId("more").open = true;
}

// One view shows at a time, so that the fields stay in sight.
function showView(number) {
  view = number;
  [...byId("picture").children].forEach((svg, own) => svg.classList.toggle("chosen", own === view));
  [...byId("views").children].forEach((button, own) => button.setAttribute("aria-pressed", own === view));
}

// Marks a parameter's dimension, and turns to a view that has it.
function highlight(name) {
  for (const shape of byId("picture").querySelectorAll("[data-parameter]")) {
    shape.classList.toggle("lit", shape.dataset.parameter === name);
  }
  const having = [...byId("picture").children].map((svg) => Boolean(svg.querySelector(".lit")));
  if (!having[view] && having.includes(true)) showView(having.indexOf(true));
}

export function showPicture({ views = [], notes = [] }, bodies = "") {
  byId("picture").replaceChildren(...views.map(markup));
  const buttons = views.map((_, own) => element("button", { type: "button", click: () => showView(own) }, `View ${own + 1}`));
  byId("views").replaceChildren(...(views.length > 1 ? buttons : []));
  showView(view < views.length ? view : 0);
  byId("notes").replaceChildren(...[bodies, ...notes].filter(Boolean).map((note) => element("p", {}, note)));
  highlight(document.activeElement.id.replace(/^value-/, ""));
}

byId("picture").addEventListener("click", ({ target }) => {
  const input = byId(`value-${target.closest("[data-parameter]")?.dataset.parameter}`);
  if (input && byId("more").contains(input)) byId("more").open = true;
  input?.focus();
  input?.select?.();
});
