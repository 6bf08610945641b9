// A job's state as the page shows it: a line of status, the values, and parts of the report.

import { byId, counted, element } from "./dom.js";
import { sentence } from "./mistakes.js";
import { bound } from "./numbers.js";
import { showReport } from "./report.js";
import { address } from "./server.js";
import { isCoarse, pointTable, sweepTable } from "./tables.js";

const PARTS = ["offers", "table", "warnings", "report"];
let reportOf = null;

function setStatus(status, text, action = "") {
  byId("answer").dataset.status = status;
  if (byId("status").textContent !== text) byId("status").textContent = text;
  byId("stop").textContent = action;
  byId("stop").hidden = !action;
  byId("progress").hidden = action !== "Cancel";
  byId("count").textContent = "";
  byId("downloads").inert = status !== "done";
}

// What is faded is also out of reach of the keyboard and of screen readers.
export function setStale(id, isStale) {
  byId(id).classList.toggle("stale", isStale);
  byId(id).inert = isStale;
}

function fill(id, ...nodes) {
  byId(id).replaceChildren(...nodes);
  setStale(id, false);
}

// What is shown belongs to earlier inputs. It stays, faded, so that the page does not jump.
export function markStale(why) {
  for (const id of PARTS) setStale(id, true);
  reportOf = null;
  byId("progress").removeAttribute("value");
  if (why) setStatus("idle", why);
  else setStatus("waiting", "Solving…", "Cancel");
}

export function clearAnswer() {
  for (const id of PARTS) fill(id);
  showReport(null);
  byId("warnings").hidden = byId("downloads").hidden = true;
  markStale();
}

function ending({ rows, others = [], points, searched, offers, check_points, warnings }) {
  const warned = warnings.length ? ` See the ${warnings.length > 1 ? `${warnings.length} warnings` : "warning"} below.` : "";
  if (searched) return `Finished: ${offers.length ? counted(offers.length, "formula") : "no formula"} found.${warned}`;
  const all = [...rows, ...others];
  const failed = all.some((row) => row.verdict === "failed") && "a solve failed";
  const unsound = all.find((row) => row.reference_status !== "ok");
  const doubt = failed || (unsound && `a value is ${unsound.reference_status}`);
  const checks = check_points ? ` and ${counted(check_points, "check point")}` : "";
  return `Finished: ${counted(points.length, "point")}${checks}${doubt ? `, but ${doubt}` : ""}.${warned}`;
}

function showStatus(state) {
  const coarse = !state.report && state.rows?.some(isCoarse);
  if (state.status === "waiting") return setStatus("waiting", "Waiting for a worker…", "Cancel");
  if (state.status === "running") {
    setStatus("running", coarse ? "Coarse so far. Refining…" : "Solving…", "Cancel");
    const [solved, expected] = state.progress ?? [];
    if (!expected) return;
    Object.assign(byId("progress"), { max: expected, value: solved });
    byId("count").textContent = `${solved} of ${counted(expected, "mesh", "meshes")}`;
  } else if (state.status === "done") {
    setStatus("done", ending(state));
  } else if (state.status === "cancelled") {
    setStatus("cancelled", `Cancelled.${coarse ? " Values marked coarse are not final." : ""}`, "Run again");
  } else if (state.status === "mistake") {
    const where = state.fields.map((field) => field.replace("values.", "")).join(" and ");
    const text = where ? `Not solved: see the mistake at ${PLACES[where] ?? where}.` : sentence(state.message);
    setStatus("mistake", text);
  } else {
    setStatus("failed", state.message, "Run again");
  }
}

const PLACES = {
  part: "the part's text", formula: "your formula", free: "the constants to fit", data: "the measured data",
  columns: "the data's columns", sought: "the search", base: "the search", compare: "the options",
};

function offer({ formula, worst_error, holds, kind }, use) {
  const error = Number.isFinite(worst_error) ? bound(worst_error) : "unknown size";
  const claim = `${kind}: ${holds ? `within ${error} over the ranges given, with the other inputs fixed` : `it does not hold, with a worst error of ${error}`}.`;
  return element("div", { class: "offer" },
    element("div", {}, element("code", {}, formula), element("small", {}, claim)),
    element("button", { type: "button", click: () => use(formula) }, "Use it"));
}

export function showAnswer(state, problem, form, useFormula) {
  showStatus(state);
  if (state.status === "mistake" || !problem) return;
  const isFinal = Boolean(state.report);
  if (state.rows?.length && !state.searched) {
    const table = (isFinal ? state.points.length : state.progress[2]) > 1 ? sweepTable : pointTable;
    fill("table", ...table(state, problem, isFinal));
  } else if (isFinal) fill("table");
  if (isFinal && reportOf !== state.id) {
    reportOf = state.id;
    fill("offers", ...state.offers.map((found) => offer(found, useFormula)));
    fill("warnings", ...state.warnings.map((text) => element("li", {}, sentence(text))));
    fill("report");
    showReport(state.report, state.searched || state.points.length > 1);
    byId("warnings").hidden = !state.warnings.length;
    byId("downloads").hidden = false;
    byId("view").href = address(`jobs/${state.id}/view`);
  }
}
