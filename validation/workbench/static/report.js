// Shows the report's own findings, formulas and figures in the page, so that the two cannot differ.

import { byId, element, markup, showStyled } from "./dom.js";

const STYLE = `
  :host { display: block; }
  h2, section:first-child h2 { margin-top: 1.4rem; border: 0; font-size: 1rem; }
  summary h2 { font-size: 1rem; }
  h3 { font-size: 0.9rem; }
  .lead { font-size: 1rem; }
  .gallery { grid-template-columns: repeat(auto-fill, minmax(min(19rem, 100%), 1fr)); gap: 1rem 1.5rem; }
  .rest { margin-left: 1rem; }
  figcaption b { display: none; }
`;
// Titles only decide what is folded, so a section that is new or renamed still shows.
const BACKGROUND = ["The bodies", "Formulas under test", "Inputs", "Models and method"];

function folded(section) {
  if (section.firstElementChild.matches("details")) return section;
  const [heading, ...rest] = section.children;
  return element("details", {}, element("summary", {}, heading), rest);
}

export function showReport(html, isSweep) {
  if (!html) return showStyled(byId("report"), "");
  // The page's policy allows no style element, so its text becomes a style sheet of ours.
  const [, css, body] = html.match(/<style>(.*?)<\/style>.*?<body>(.*)<\/body>/s);
  const report = markup(body);
  const [findings, ...rest] = report.querySelectorAll("section");
  const withHeading = (list) => (list ? [list.previousElementSibling, list] : []);
  // The page has shown the warnings already, beside the values.
  for (const node of withHeading(findings.querySelector("h3 + ul.warning"))) node.remove();
  if (isSweep) {
    const isOpen = (section) => !section.firstElementChild.matches("details") && !BACKGROUND.includes(section.firstElementChild.textContent);
    const closed = rest.filter((section) => !isOpen(section));
    return showStyled(byId("report"), css + STYLE, findings, ...rest.filter(isOpen), ...closed.map(folded));
  }
  const figures = element("div", { class: "gallery" }, [...report.querySelectorAll("figure:is(.curve, .picture, .field)")]);
  const caveats = element("div", {}, withHeading(report.querySelector("h3.heading + ul.plain:last-child")));
  for (const count of report.querySelectorAll("summary small")) count.remove();
  const left = rest.filter((section) => section.querySelector("figure, table, p, ul, dl"));
  const formulas = left.find((section) => section.querySelector(".formulas"));
  const others = element("details", {}, element("summary", {}, element("h2", {}, "The rest of the report")),
    element("div", { class: "rest" }, left.filter((section) => section !== formulas).map(folded)));
  showStyled(byId("report"), css + STYLE, figures, findings, caveats, formulas ? folded(formulas) : "", others);
}
