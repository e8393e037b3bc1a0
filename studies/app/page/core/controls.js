// Small pieces that every view uses.

import { h } from "./dom.js";
import { set } from "./state.js";
import { say } from "./words.js";

/** @import { Attributes, Child } from "./dom.js" */

/** @param {Child} label @param {() => unknown} onclick @param {Attributes} more */
export function button(label, onclick, more = {}) {
  return h("button", { type: "button", onclick: () => onclick(), ...more }, label);
}

/** A button that shows only a sign. @param {string} sign @param {string} label @param {() => unknown} onclick */
export function signButton(sign, label, onclick, more = {}) {
  return button(sign, onclick, { class: "sign", "aria-label": label, title: label, ...more });
}

/**
 * A value that is not among the options is offered too, so that the list never shows another than the study has.
 * @param {string} value @param {string[][]} options Pairs of a value and its label.
 * @param {(value: string) => unknown} choose @param {Attributes} more
 */
export function select(value, options, choose, more = {}) {
  const all = options.some(([own]) => own === value) ? options : [...options, [value, value || "–"]];
  const items = all.map(([own, label]) => h("option", { value: own }, label));
  return h("select", { value, onchange: (event) => choose(event.target.value), ...more }, items);
}

/** @param {string} label @param {Child} control */
export function labelled(label, control) {
  return h("label.field", { key: label }, h("span", {}, label), control);
}

/** @param {string} label @param {boolean} checked @param {(checked: boolean) => unknown} choose */
export function tick(label, checked, choose) {
  const box = h("input", { type: "checkbox", checked, onchange: (event) => choose(event.target.checked) });
  return h("label.tick", {}, box, label);
}

/** @param {string} text */
export function hint(text) {
  return h("p.hint", {}, text);
}

/** @param {string[]} texts @param {string} kind */
export function bullets(texts, kind = "notes") {
  const items = texts.map((text) => h("li", {}, text));
  return texts.length > 0 && h("ul", { class: kind }, items);
}

/** @param {Child[]} header @param {Child[][]} rows @param {string} kind */
export function table(header, rows, kind = "plain") {
  const row = (/** @type {string} */ tag, /** @type {Child[]} */ cells) =>
    h("tr", {}, ...cells.map((cell) => h(tag, {}, cell)));
  const body = h("tbody", {}, ...rows.map((cells) => row("td", cells)));
  return h("div.scroll", {}, h("table", { class: kind }, h("thead", {}, row("th", header)), body));
}

export function closeDialog() {
  set({ dialog: null });
}

/** @param {...Child} buttons */
export function dialogButtons(...buttons) {
  return h("div.buttons.last", {}, button(say("bar.cancel"), closeDialog), ...buttons);
}
