// Building the page. A user's text only ever becomes a text node or an attribute's value.

export const byId = (id) => document.getElementById(id);

export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...children.flat(2).filter(Boolean));
  return node;
}

// This is only for what crossfem itself has written, and so has escaped: SVG, MathML and reports.
export function markup(text) {
  const template = document.createElement("template");
  template.innerHTML = text;
  return template.content;
}

// Shows such markup under its own style sheet, which then cannot touch the rest of the page.
export function showStyled(host, css, ...nodes) {
  const root = host.shadowRoot ?? host.attachShadow({ mode: "open" });
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(css.replaceAll(":root", ":host"));
  root.adoptedStyleSheets = [sheet];
  root.replaceChildren(...nodes);
}

export function trouble(text) {
  byId("trouble").textContent = text;
  byId("trouble").hidden = !text;
}

export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const spoken = (name) => capital(name.replaceAll("_", " ").replace("von mises", "von Mises"));
export const counted = (count, noun, plural = `${noun}s`) => `${count} ${count === 1 ? noun : plural}`;
