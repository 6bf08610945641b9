// Shows the view that the address names: the gallery, or one problem.

import { openBench } from "./bench.js";
import { byId, markup, trouble } from "./dom.js";
import { buildGallery, drawThumbnails } from "./gallery.js";
import { post } from "./server.js";

const WELCOME = byId("title").textContent;

async function show(catalogue) {
  const name = location.hash.slice(1);
  const problem = catalogue.subjects.flatMap((own) => own.problems).find((own) => own.name === name);
  const view = problem?.needs_files ? "elsewhere" : problem || name === "part" ? "bench" : "gallery";
  for (const main of document.querySelectorAll("main")) main.hidden = main.id !== view;
  const title = view === "gallery" ? WELCOME : (problem?.title ?? "A part of your own");
  trouble("");
  byId("back").hidden = view === "gallery";
  byId("title").textContent = title;
  document.title = view === "gallery" ? "crossfem" : `${title} · crossfem`;
  if (view === "gallery") return drawThumbnails();
  scrollTo(0, 0);
  byId("title").focus();
  if (view === "bench") return openBench(name, problem, catalogue);
  byId("elsewhere-command").textContent = `crossfem list ${name}\ncrossfem new ${name} > mine.toml`;
  const { svg } = await post("ask/thumbnail", { problem: name });
  byId("elsewhere-picture").replaceChildren(markup(svg ?? ""));
}

addEventListener("unhandledrejection", ({ reason }) => trouble(reason.message));

post("ask/gallery").then((catalogue) => {
  if (catalogue.status !== "done") throw new Error(catalogue.message);
  buildGallery(catalogue.subjects);
  addEventListener("hashchange", () => show(catalogue));
  return show(catalogue);
});
