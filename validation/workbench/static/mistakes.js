// Shows each mistake at its field. The drawing, the formula and the run may each find one.

import { byId, capital, element } from "./dom.js";

const PATIENCE = 450; // ms after a key, as half a value is usually a mistake
const found = new Map();
let quietUntil = 0;
let timer, lastEdited;

const fieldNamed = (name) => [...document.querySelectorAll("[data-field]")].find((f) => f.dataset.field === name);

export function afterTyping(field) {
  if (field === "part" || field?.startsWith("values.")) lastEdited = field;
  quietUntil = performance.now() + PATIENCE;
}

export function noteMistake(finder, state) {
  if (state?.status === "mistake") found.set(finder, state);
  else if (!found.delete(finder)) return;
  clearTimeout(timer);
  timer = setTimeout(render, found.size ? quietUntil - performance.now() : 0);
}

export function forgetMistakes() {
  found.clear();
  lastEdited = null;
  render();
}

function render() {
  for (const old of document.querySelectorAll(".mistake")) old.remove();
  for (const old of document.querySelectorAll("[aria-invalid]")) {
    old.removeAttribute("aria-invalid");
    old.removeAttribute("aria-describedby");
  }
  for (const tab of byId("tabs").children) tab.classList.remove("wrong");
  for (const [finder, { fields, message, unfold }] of found) {
    // Where values clash, or the bodies cannot be drawn, the last one typed is the likeliest cause.
    const suspects = fields.length || finder !== "picture" ? fields : [lastEdited];
    const places = suspects.map(fieldNamed).filter(Boolean);
    const main = places.find((place) => place.dataset.field === lastEdited) ?? places[0];
    if (!main || main.querySelector(":scope > .mistake")) continue;
    const [cause, ...quoted] = message.split("\n");
    const note = element("p", { class: "mistake", id: `mistake-${finder}` },
      sentence(cause), quoted.length && element("code", {}, quoted.join("\n")));
    main.insertBefore(note, main.querySelector(":scope > .note"));
    for (const place of places) {
      const input = place.querySelector(":scope > :is(input, select, textarea)");
      input?.setAttribute("aria-invalid", "true");
      input?.setAttribute("aria-describedby", note.id);
    }
    const [fold, panel] = [main.closest("details"), main.closest("[role=tabpanel]")];
    for (const own of [fold, unfold && byId(unfold)]) if (own) own.open = true;
    if (panel) byId(panel.getAttribute("aria-labelledby")).classList.add("wrong");
  }
}

// A name keeps its small letter, as it is typed that way.
export const sentence = (text) => (/^(the|it|a|an|no|give|write|unknown|there|these|this|at) /.test(text) ? capital(text) : text);
