// Making elements. Every string becomes a text node, so nothing that a user wrote is ever markup.

/** @typedef {Node | string | false | undefined} Child */
/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 * @returns {T}
 */
function populate(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  for (const child of children.flat()) if (child) element.append(child);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string | Attributes} [attributes] a string is the class
 * @param {(Child | Child[])[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function html(tag, attributes = {}, ...children) {
  const all = typeof attributes === "string" ? { class: attributes } : attributes;
  return populate(document.createElement(tag), all, children);
}

const svgNamespace = document.querySelector("template")?.content.firstElementChild?.namespaceURI;

/**
 * @param {string} tag
 * @param {Attributes} [attributes]
 * @param {(Child | Child[])[]} children
 * @returns {Element}
 */
export function svg(tag, attributes = {}, ...children) {
  return populate(document.createElementNS(svgNamespace ?? null, tag), attributes, children);
}

/**
 * @param {Element} element
 * @param {(Child | Child[])[]} children
 */
export function refill(element, ...children) {
  element.replaceChildren();
  populate(element, {}, children);
}

/**
 * With a space after each, where a line may break.
 * @param {Child[]} parts
 */
export function spaced(parts) {
  return parts.flatMap((part) => (part ? [part, " "] : []));
}

/**
 * @param {Child | Child[]} content
 * @param {() => void} action
 * @param {Attributes} [attributes]
 */
export function button(content, action, attributes = {}) {
  const element = html("button", { type: "button", ...attributes }, content);
  element.addEventListener("click", action);
  return element;
}

/**
 * @param {string} name its class
 * @param {string} title
 * @param {Child | Child[]} body
 * @param {Child | Child[]} [tools] beside the title
 */
export function panel(name, title, body, tools) {
  const head = html("header", {}, html("h2", {}, title), tools);
  return html("section", { class: `panel ${name}`, "aria-label": title }, head, body);
}

/**
 * A box that scrolls, and that the keyboard can reach.
 * @param {string} label
 * @param {(Child | Child[])[]} children
 */
export function scroller(label, ...children) {
  const attributes = { class: "scroller", tabindex: 0, role: "group", "aria-label": label };
  return html("div", attributes, ...children);
}

/** @type {WeakMap<Element, Element | null | undefined>} what each box was last asked to show */
const revealed = new WeakMap();
const resizes = new ResizeObserver((entries) => {
  for (const { target: box } of entries) reveal(box, revealed.get(box));
});

/**
 * Scroll a box, and never the page, until something in it can be seen; again if the box is resized.
 * @param {Element} box
 * @param {Element | null | undefined} target
 */
export function reveal(box, target) {
  if (!revealed.has(box)) resizes.observe(box);
  revealed.set(box, target);
  if (!target?.isConnected) return;
  const outer = box.getBoundingClientRect();
  const inner = target.getBoundingClientRect();
  const margin = Math.min(inner.height, outer.height / 4);
  if (inner.top < outer.top + margin || inner.bottom > outer.bottom - margin)
    box.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
  if (inner.width < outer.width && (inner.left < outer.left || inner.right > outer.right))
    box.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
}

/**
 * @param {string[]} headings
 * @param {(Child | Child[])[][]} rows the first cell of each names it
 */
export function table(headings, rows) {
  const head = headings.map((heading) => html("th", { scope: "col" }, heading));
  const body = rows.map(([name, ...cells]) =>
    html("tr", {}, html("th", { scope: "row" }, name), ...cells.map((c) => html("td", {}, c))),
  );
  return html("table", {}, html("thead", {}, html("tr", {}, head)), html("tbody", {}, body));
}

/**
 * Fill a list with its first items, and a button that adds the rest.
 * @template T
 * @param {HTMLElement} list
 * @param {T[]} items
 * @param {(item: T) => HTMLElement} make
 */
export function abridged(list, items, make) {
  const shown = items.length > 16 ? 8 : items.length;
  list.append(...items.slice(0, shown).map(make));
  if (shown < items.length) {
    const more = html("li", "more");
    const expand = () => {
      more.replaceWith(...items.slice(shown).map(make));
      list.tabIndex = -1;
      list.focus({ preventScroll: true });
    };
    more.append(button(`Show ${(items.length - shown).toLocaleString("en")} more`, expand));
    list.append(more);
  }
  return list;
}

/**
 * Act on a key wherever the focus is, unless the browser or a menu has a use for it.
 * @param {Element} owner its keys do nothing while it is out of the page
 * @param {Record<string, () => void>} actions
 */
export function onKeys(owner, actions) {
  document.addEventListener("keydown", (event) => {
    const action = actions[event.key] ?? actions[event.key.toLowerCase()];
    const control = event.target instanceof Element ? event.target.tagName : "";
    if (!action || !owner.isConnected || event.ctrlKey || event.metaKey || event.altKey) return;
    if (control === "SELECT" || (event.key === " " && control === "BUTTON")) return;
    event.preventDefault();
    action();
  });
}
