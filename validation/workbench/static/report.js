// Shows the report's own findings, formulas and figures in the page, so that the two cannot differ.

import { byId, element, markup, showStyled } from "./dom.js";

const STYLE = `
  :host { display: block; }
  h2, section:first-child h2 { margin-top: 1.4rem; border: 0; font-size: 1rem; }
  summary h2 { font-size: 1rem; }
  h3 { font-size: 0.9rem; }
  .lead { font-size: 1rem; }
  .gallery { grid-template-columns: repeat(auto-fill, minmax(min(19rem, 100%), 1fr)); gap: 1rem 1.5rem; }
  figcaption b { display: none; }
`;
const OVER_A_SWEEP = ["Findings", "Formulas found", "Evidence", "Range of validity", "Diagnosis"];

function folded(section) {
  const [heading, ...rest] = section.children;
  return element("details", {}, element("summary", {}, heading), rest);
}

export function showReport(html, isSweep) {
  if (!html) return showStyled(byId("report"), "");
  // The page's policy allows no style element, so its text becomes a style sheet of ours.
  const [, css, body] = html.match(/<style>(.*?)<\/style>.*?<body>(.*)<\/body>/s);
  const report = markup(body);
  const headed = (tag, text) => [...report.querySelectorAll(tag)].find((node) => node.textContent === text);
  const withList = (heading) => (heading ? [heading, heading.nextElementSibling] : []);
  const sections = (titles) => titles.map((title) => headed("h2", title)?.closest("section")).filter(Boolean);
  // The page has shown the warnings already, beside the values.
  for (const node of withList(headed("h3", "Warnings"))) node.remove();
  const formulas = sections(["Formulas under test"]).map(folded);
  if (isSweep) {
    const rest = [...report.querySelectorAll("section:has(> details)")];
    return showStyled(byId("report"), css + STYLE, ...sections(OVER_A_SWEEP), ...formulas, ...rest);
  }
  const figures = element("div", { class: "gallery" }, [...report.querySelectorAll("figure:is(.curve, .picture, .field)")]);
  const caveats = withList(headed("h3", "What this does not show"));
  showStyled(byId("report"), css + STYLE, figures, ...sections(["Findings"]), ...caveats, ...formulas);
}
