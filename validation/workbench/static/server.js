// Requests to the server. This script's own address holds the token.

import { element } from "./dom.js";

const GONE = "The server does not answer. Start `crossfem serve` again, and open its new address.";

export const address = (path) => new URL(`../${path}`, import.meta.url).href;

async function request(path, options) {
  const reply = await fetch(address(path), options).catch(() => {
    throw new Error(GONE);
  });
  if (!reply.ok) throw Object.assign(new Error(await reply.text()), { status: reply.status });
  return reply;
}

export const get = async (path) => (await request(path)).json();

export async function post(path, body = {}) {
  const headers = { "Content-Type": "application/json" };
  return (await request(path, { method: "POST", headers, body: JSON.stringify(body) })).json();
}

// Returns a function that asks for a quick task. It has one request under way at a time, and then
// sends only the newest. A call that a later one has overtaken gives null.
export function asker(task) {
  let newest = 0;
  let underWay = Promise.resolve();
  return (form) => {
    const own = ++newest;
    underWay = underWay.then(async () => {
      if (own !== newest || !form) return null;
      const state = await post(`ask/${task}`, form).catch(failure);
      return own === newest ? state : null;
    });
    return underWay;
  };
}

export const failure = (error) => ({ status: "failed", message: error.message });

export async function download(path) {
  const reply = await request(path);
  const name = reply.headers.get("Content-Disposition").match(/"(.*)"/)[1];
  const href = URL.createObjectURL(await reply.blob());
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
