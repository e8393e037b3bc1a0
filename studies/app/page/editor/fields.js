// Fields that are tied to a key of the study, and the faults that are marked at them.

import { select, signButton, tick } from "../core/controls.js";
import { h } from "../core/dom.js";
import { Mistyped, shown, typed } from "../core/numbers.js";
import { refuse, refusedAt } from "../core/refusals.js";
import { redraw, state } from "../core/state.js";
import { edit, tables } from "../core/study.js";
import { at, isTable, put } from "../core/tables.js";
import { say, term } from "../core/words.js";

/** @import { Attributes, Child } from "../core/dom.js" */
/** @import { Path } from "../core/types.js" */

/** @param {Path} path @param {Path} start */
function startsWith(path, start) {
  return start.every((step, index) => step === path[index]);
}

/** The faults at a key, or with `deep` within it too. @param {Path} path */
export function faultsAt(path, { deep = false } = {}) {
  const faults = (state.answers.trouble?.faults ?? []).filter(
    (own) => startsWith(own.path, path) && (deep || own.path.length === path.length),
  );
  const refused = refusedAt(path);
  return [...(refused ? [refused.message] : []), ...faults.map((own) => own.message)];
}

/** @param {string[]} messages */
export function faultNotes(messages) {
  return [...new Set(messages)].map((message) => h("span.fault", { role: "alert" }, message));
}

/** @param {Path} path @param {string} text @param {(text: string) => void} take */
function attempt(path, text, take) {
  state.refused.delete(JSON.stringify(path));
  try {
    take(text);
  } catch (error) {
    if (!(error instanceof Mistyped)) throw error;
    refuse(path, text, error.message);
  }
  redraw();
}

/** @param {Path} path @param {string} value @param {(text: string) => void} take @param {Attributes} more */
export function input(path, value, take, more = {}) {
  const text = refusedAt(path)?.text ?? value;
  return h("input", {
    key: JSON.stringify(path),
    name: path.join("."),
    value: text,
    "data-shown": text,
    autocomplete: "off",
    "aria-invalid": faultsAt(path, { deep: true }).length > 0,
    onchange: (event) => attempt(path, event.target.value, take),
    ...more,
  });
}

/** Emptying a mean takes its scatter with it, and a mean typed afresh would have another. @param {unknown} given */
export function refuseToLoseScatter(given) {
  if (isTable(given) && ("cov" in given || "sd" in given)) throw new Mistyped(say("field.has_scatter"));
}

/** Of a random value, it is the mean that is typed. @param {Path} path @param {Attributes} more */
export function numberInput(path, more = {}) {
  const given = at(tables(), path);
  if (isTable(given) && !("mean" in given)) return input(path, say("field.in_text"), () => {}, { disabled: true });
  const target = isTable(given) ? [...path, "mean"] : path;
  const isCoordinate = typeof path.at(-1) === "number"; // To take it out would shift the other into its place.
  const take = (/** @type {string} */ text) => {
    const value = typed(text) ?? (isCoordinate ? "" : undefined);
    if (value === undefined) refuseToLoseScatter(given);
    edit(put(tables(), value === undefined ? path : target, value));
  };
  return input(path, shown(at(tables(), target)), take, more);
}

/** @param {Path} path @param {string} label @param {Child} control */
export function field(path, label, control) {
  const faults = faultNotes(faultsAt(path, { deep: true }));
  return h("div.field", { key: JSON.stringify(path) }, h("label", {}, h("span", {}, label), control), faults);
}

/** @param {Path} path @param {string} unit @param {{ label?: string, usual?: number }} more The default is `usual`. */
export function numberField(path, unit, { label = term(String(path.at(-1))), usual } = {}) {
  return field(path, unit ? `${label} (${unit})` : label, numberInput(path, { placeholder: shown(usual) }));
}

/** @param {Path} path @param {(name: string) => void} rename */
export function nameField(path, rename = (name) => edit(put(tables(), path, name || undefined))) {
  const control = input(path, String(at(tables(), path) ?? ""), (text) => rename(text.trim()));
  return field(path, term(String(path.at(-1))), control);
}

/** An option of "" leaves the key out. @param {Path} path @param {string[][]} options */
export function choiceField(path, options, label = term(String(path.at(-1)))) {
  const given = at(tables(), path);
  const choose = (/** @type {string} */ value) => edit(put(tables(), path, value || undefined));
  const more = { name: path.join("."), "aria-invalid": faultsAt(path).length > 0, disabled: isTable(given) };
  return field(path, label, select(isTable(given) ? say("field.in_text") : String(given ?? ""), options, choose, more));
}

/** @param {Path} path */
export function tickField(path) {
  const choose = (/** @type {boolean} */ isOn) => edit(put(tables(), path, isOn || undefined));
  return tick(term(String(path.at(-1))), at(tables(), path) === true, choose);
}

/**
 * The fields of one table, with any fault of the table as a whole.
 * @param {Path} path @param {string} title @param {(() => void) | null} remove @param {...Child} content
 */
export function card(path, title, remove, ...content) {
  const cross = remove && signButton("×", say("field.remove", { name: title }), remove);
  const heading = h("header", {}, h("h3", {}, title), cross);
  return h("section.card", { key: JSON.stringify(path) }, heading, faultNotes(faultsAt(path)), ...content);
}

/** @param {...Child} fields */
export function row(...fields) {
  return h("div.fields", {}, ...fields);
}
