// This tab's one job: starting it, following it, and finding it again after a reload.

import { failure, get, post } from "./server.js";
import { recall, remember } from "./store.js";

const isOver = (state) => !["waiting", "running"].includes(state.status);

// The job is stored only while the page is away, so that a duplicated tab cannot cancel it.
let job = recall("job");
let turn = 0;
let starting = Promise.resolve();
remember("job", null);
addEventListener("pagehide", () => remember("job", job));
addEventListener("pageshow", () => remember("job", null));

export const jobPath = (rest) => `jobs/${job.id}/${rest}`;

async function follow(state, own, show) {
  while (own === turn) {
    show(state);
    if (isOver(state)) return;
    const seen = state.version;
    do state = await get(`jobs/${state.id}?seen=${seen}`).catch(failure);
    while (state.version === seen && own === turn);
  }
}

// `stamp` names the inputs, so that only a job of the same ones is taken up again.
export function start(form, stamp, show) {
  const own = ++turn;
  starting = starting.then(async () => {
    if (own !== turn) return;
    const state = await post(`jobs?replaces=${job?.id ?? ""}`, form).catch(failure);
    job = state.id ? { id: state.id, stamp } : null;
    follow(state, own, show);
  });
}

// Says whether the server still has the job of these inputs.
export async function resume(stamp, show) {
  const own = ++turn;
  const state = job?.stamp === stamp && (await get(`jobs/${job.id}`).catch(() => null));
  if (state) follow(state, own, show);
  return Boolean(state) || own !== turn;
}

export function ignore() {
  turn++;
}

export function cancel() {
  starting = starting.then(() => job && post(jobPath("cancel")).catch(failure));
}
