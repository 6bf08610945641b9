// The problems as cards with their drawings, by subject.

import { byId, element, markup } from "./dom.js";
import { post } from "./server.js";

const undrawn = [];
let drawing = false;

function card(problem) {
  const picture = element("div", { class: "thumbnail", "aria-hidden": "true" });
  undrawn.push([problem.name, picture]);
  const aside = problem.needs_files ? `${problem.name}: needs the command line` : problem.name;
  return element("a", { class: "card problem", href: `#${problem.name}` },
    picture, element("b", {}, problem.title), element("small", {}, aside));
}

function partCard() {
  const lines = 'kind = "plane-stress"\n[bodies.strip]\noutline = [\n  [0, 0], [20, 0],\n  …';
  return element("a", { class: "card problem", href: "#part" },
    element("div", { class: "thumbnail", "aria-hidden": "true" }, element("pre", {}, lines)),
    element("b", {}, "Draw a part of your own"), element("small", {}, "outlines, supports and loads"));
}

export function buildGallery(subjects) {
  const sections = subjects.map(({ subject, problems }) =>
    element("section", {}, element("h2", {}, subject), element("div", { class: "cards" }, problems.map(card))));
  sections.at(-1).lastChild.append(partCard());
  const none = element("p", { class: "note", hidden: true },
    "No problem has these words. ", element("a", { href: "#part" }, "Draw a part of your own"), ".");
  byId("subjects").replaceChildren(...sections, none);
  byId("filter").addEventListener("input", ({ target }) => {
    const words = target.value.toLowerCase().split(/\s+/);
    for (const section of sections) {
      for (const link of section.lastChild.children) {
        const text = [section.firstChild, ...link.querySelectorAll("b, small")].map((n) => n.textContent).join(" ");
        link.hidden = !words.every((word) => text.toLowerCase().includes(word));
      }
      section.hidden = !section.querySelector("a:not([hidden])");
    }
    none.hidden = sections.some((section) => !section.hidden);
  });
}

// They come one at a time, and only while the gallery shows, so that they delay no answer.
export async function drawThumbnails() {
  if (drawing) return;
  drawing = true;
  try {
    while (undrawn.length && !byId("gallery").hidden) {
      const [problem, picture] = undrawn[0];
      picture.replaceChildren(markup((await post("ask/thumbnail", { problem })).svg ?? ""));
      undrawn.shift();
    }
  } finally {
    drawing = false;
  }
}
