// Views are plain descriptions, and the page is patched to match them. So a field keeps its focus and a button its
// click while the answers change around them. Text only ever becomes a text node: nothing here reads HTML.

/**
 * @typedef {{ [name: `on${string}`]: (event: any) => unknown } & Record<string, any>} Attributes
 * @typedef {{ tag: string, identity: string, attributes: Attributes, children: (View | string)[] }} View
 * @typedef {View | string | false | null | undefined} Leaf
 * @typedef {Leaf | (Leaf | (Leaf | Leaf[])[])[]} Child
 */

const SVG = "http://www.w3.org/2000/svg";
/** @type {WeakMap<Node, View>} */
const shown = new WeakMap();

/**
 * @param {string} selector A tag with any classes, as "p.note".
 * @param {Attributes} attributes A `key` tells an element from another in the same place.
 * @param {...Child} children
 * @returns {View}
 */
export function h(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const names = [...classes, attributes.class].filter(Boolean).join(" ");
  const present = /** @type {(View | string)[]} */ (children.flat(3).filter(Boolean));
  const identity = `${selector} ${attributes.key}`;
  return { tag, identity, attributes: { ...attributes, class: names || undefined }, children: present };
}

/** @param {Element} parent @param {(View | string)[]} views */
export function patch(parent, views) {
  const nodes = hasSameChildren(parent, views) ? parent.childNodes : rearranged(parent, views);
  views.forEach((view, index) => update(nodes[index], view));
}

/** As in nearly every step of a drag. @param {Element} parent @param {(View | string)[]} views */
function hasSameChildren(parent, views) {
  let node = parent.firstChild;
  for (const view of views) {
    if (!node || identityOf(shown.get(node) ?? "") !== identityOf(view)) return false;
    node = node.nextSibling;
  }
  return !node;
}

/** A node for each view, in its place. @param {Element} parent @param {(View | string)[]} views */
function rearranged(parent, views) {
  const unclaimed = new Map();
  for (const node of parent.childNodes) {
    const identity = identityOf(shown.get(node) ?? "");
    if (!unclaimed.has(identity)) unclaimed.set(identity, []);
    unclaimed.get(identity).push(node);
  }
  const nodes = views.map((view) => unclaimed.get(identityOf(view))?.shift() ?? create(parent, view));
  for (const node of [...unclaimed.values()].flat()) node.remove();
  let next = parent.firstChild;
  for (const node of nodes) {
    if (node === next) next = node.nextSibling;
    else parent.insertBefore(node, next);
  }
  return nodes;
}

/** @param {View | string} view */
function identityOf(view) {
  return typeof view === "string" ? "" : view.identity;
}

/** @param {Element} parent @param {View | string} view */
function create(parent, view) {
  if (typeof view === "string") return document.createTextNode("");
  const isDrawn = view.tag === "svg" || parent.namespaceURI === SVG;
  return isDrawn ? document.createElementNS(SVG, view.tag) : document.createElement(view.tag);
}

/** @param {any} node @param {View | string} view */
function update(node, view) {
  if (typeof view === "string") {
    if (node.data !== view) node.data = view;
    return;
  }
  const before = shown.get(node)?.attributes ?? {};
  const now = view.attributes;
  shown.set(node, view);
  for (const name in before) if (!(name in now)) setAttribute(node, name, undefined);
  for (const name in now) if (before[name] !== now[name]) setAttribute(node, name, now[name]);
  patch(node, view.children);
  if ("checked" in now) node.checked = now.checked;
  const isBeingTyped = node === document.activeElement && view.tag !== "select" && before.value === now.value;
  if ("value" in now && !isBeingTyped && node.value !== now.value) node.value = now.value;
}

/** @param {any} node @param {string} name @param {any} value */
function setAttribute(node, name, value) {
  if (name.startsWith("on")) node[name] = value ?? null;
  else if (["key", "value", "checked"].includes(name)) return;
  else if (name.startsWith("aria-") && value !== undefined) node.setAttribute(name, String(value));
  else if (value === undefined || value === false) node.removeAttribute(name);
  else node.setAttribute(name, value === true ? "" : value);
}
