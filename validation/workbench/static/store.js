// What a tab remembers over a reload. Each tab has its own.

import { trouble } from "./dom.js";

export function recall(key) {
  try {
    return JSON.parse(sessionStorage.getItem(key));
  } catch {
    return null;
  }
}

export function remember(key, value) {
  try {
    sessionStorage.setItem(key, JSON.stringify(value));
  } catch {
    trouble("The browser has no room to keep these inputs, so a reload would lose them.");
  }
}
