// The rows of a run: side by side at one point, or as verdicts along a sweep.

import { element, spoken } from "./dom.js";
import { figures, measured, percent, typed, unitFor } from "./numbers.js";

const SIGNS = { agree: "✓", disagree: "✗", inconclusive: "?", singular: "∞", failed: "!" };
const ON_A_SCALE = "its error is taken on a scale that the problem sets, and not on its own value";
const MOST_COLUMNS = 3; // of models; more are laid out as tiles
const MOST_SIGNS = 64; // points in a strip; more are drawn small

// While a run goes on, a value that is not yet sound may change, and so may its verdict.
export const isCoarse = (row) => row.reference_status !== "ok" || (row.status !== "ok" && row.value !== null);

const distinct = (rows, key) => [...new Set(rows.map((row) => row[key]))];
const isCompared = (row) => row.model !== row.reference_model;
const tag = (text, tone = text) => element("span", { class: `tag ${tone}` }, text);

function amount(value, uncertainty, status, { label, size }, isFinal) {
  if (status === "ok" && value !== null) return [element("span", { class: "number" }, `${measured(value, uncertainty, size)} ${label}`)];
  const word = isFinal ? status : "coarse";
  if (value === null) return [tag(word === "unresolved" ? "no value" : word, word)];
  const best = isFinal && uncertainty ? measured(value, uncertainty, size) : figures(value / size, 2);
  return [element("span", { class: "number rough" }, `≈ ${best} ${label}`), " ", tag(word)];
}

// The shaded middle is the tolerance. The mark is the error, and the line through it its bar.
function gauge({ error, error_uncertainty, tolerance }) {
  const at = (share) => 50 + 25 * Math.max(-2, Math.min(2, share / tolerance));
  const [bar, mark] = [element("i"), element("b")];
  bar.style.left = `${at(error - error_uncertainty)}%`;
  bar.style.right = `${100 - at(error + error_uncertainty)}%`;
  mark.style.left = `${at(error)}%`;
  return element("span", { class: "gauge", "aria-hidden": "true" }, bar, mark);
}

function modelCell(row, unit, isFinal, isCurve, cite) {
  const settled = isFinal || !isCoarse(row);
  const value = amount(row.value, row.uncertainty, row.status, unit, isFinal || row.value === null);
  const sound = row.error !== null && row.status === "ok" && row.reference_status === "ok";
  const error = sound && (isCurve ? `${percent(row.error).replace("+", "")} RMS` : percent(row.error));
  const verdict = settled && element("small", { class: `verdict ${row.verdict}` },
    sound && element("span", {}, gauge(row), error), " ", element("span", {}, `${SIGNS[row.verdict]} ${row.verdict}`),
    !row.in_range && [", ", element("span", {}, "out of range")], cite(row.note));
  return element("td", { "data-label": row.model, "data-model": row.model }, value, verdict);
}

export function pointTable(state, problem, isFinal) {
  const rows = [...state.rows, ...(state.others ?? [])];
  const models = distinct(rows.filter(isCompared), "model");
  const reference = rows[0].reference_model;
  const given = problem.models.find((model) => model.name === reference)?.given;
  const notes = [];
  const cite = (note) => {
    if (note && !notes.includes(note)) notes.push(note);
    return note && element("span", { class: "note" }, `\u00a0[${notes.indexOf(note) + 1}]`);
  };
  const order = [...problem.quantities.map(({ name }) => name), ...distinct(rows, "quantity")];
  const lines = distinct(rows, "quantity").sort((a, b) => order.indexOf(a) - order.indexOf(b)).map((name) => {
    const own = rows.filter((row) => row.quantity === name);
    const [first] = own;
    const about = problem.quantities.find((quantity) => quantity.name === name) ?? {};
    const unit = unitFor(first.unit, first.reference ? [first.reference] : own.map((row) => row.value));
    const doubt = isFinal && !isCompared(first) && first.reference_status !== "ok" && first.note;
    return element("tr", { "data-quantity": name },
      element("th", { scope: "row" }, spoken(name), element("small", {}, about.description, about.curve && " (its peak)",
        about.scaled && isCompared(first) && cite(ON_A_SCALE))),
      element("td", { class: "reference", "data-label": given ?? reference },
        amount(first.reference, first.reference_uncertainty, first.reference_status, unit, isFinal), cite(doubt)),
      models.map((model) => {
        const row = own.find((each) => each.model === model);
        return row ? modelCell(row, unit, isFinal, about.curve, cite) : element("td", { class: "none" }, "–");
      }));
  });
  const source = (name) => problem.models.find((model) => model.name === name)?.source;
  const heading = (name, aside) => element("th", { scope: "col", title: source(name) }, name, aside && [" ", element("small", {}, aside)]);
  const head = element("tr", {}, element("th", { scope: "col" }, "Quantity"), heading(given ?? reference, "reference"), models.map((m) => heading(m)));
  const key = models.length && `A value agrees if its error, with the error bar, lies within the shaded ±${Number((100 * rows[0].tolerance).toPrecision(3))} %.`;
  const apart = state.others?.length && " A quantity that no formula gives is not in the report.";
  return [
    element("div", { class: "scroll", tabindex: 0, role: "region", "aria-label": "Values" },
      element("table", { class: `values${models.length > MOST_COLUMNS ? " many" : ""}` }, element("thead", {}, head), element("tbody", {}, lines))),
    element("ol", { class: "note" }, notes.map((note) => element("li", {}, note))),
    element("p", { class: "note" }, key, apart),
  ];
}

export function sweepTable(state, problem, isFinal) {
  const { rows, points } = state;
  const total = isFinal ? points.length : Math.max(state.progress[2], points.length);
  const varied = problem.parameters.filter(({ name }) => points.some((point) => point[name] !== points[0][name]));
  const places = points.map((point) => varied.map((p) => `${p.name} = ${typed(point[p.name], p, 4)}`).join(", "));
  const strips = Map.groupBy(rows.filter(isCompared), (row) => `${spoken(row.quantity)}\n${row.model}`);
  const lines = [...strips].map(([title, own]) => {
    const settled = own.filter((row) => isFinal || !isCoarse(row));
    const cells = Array.from({ length: total }, () => element("span", { class: "cell" }));
    for (const row of settled) {
      const said = [places[row.point], row.error !== null && percent(row.error), row.verdict, !row.in_range && "out of range"];
      cells[row.point] = element("span", { class: `cell ${row.verdict}${row.in_range ? "" : " outside"}`, title: said.filter(Boolean).join(": ") },
        total <= MOST_SIGNS && SIGNS[row.verdict]);
    }
    const tally = [...Map.groupBy(settled, (row) => `${row.verdict}${row.in_range ? "" : " out of range"}`)]
      .map(([verdict, same]) => `${same.length} ${verdict}`);
    if (!isFinal && settled.length < total) tally.push(`${total - settled.length} ${state.status === "running" ? "to come" : "not solved"}`);
    const [quantity, model] = title.split("\n");
    return element("tr", { "data-quantity": own[0].quantity, "data-model": model },
      element("th", { scope: "row" }, quantity, element("small", {}, model)),
      element("td", {}, element("div", { class: `strip${total > MOST_SIGNS ? " dense" : ""}`, "aria-hidden": "true" }, cells)),
      element("td", { class: "tally" }, tally.join(", ")));
  });
  if (!lines.length) return [];
  const order = isFinal && varied.length ? `, in the order given. The first is at ${places[0]}, and the last at ${places.at(-1)}` : "";
  return [
    element("table", { class: "verdicts" }, element("tbody", {}, lines)),
    element("p", { class: "note" }, `Each square is one point against ${rows[0].reference_model}${order}.`),
  ];
}
