// Reading and changing a study's tables. A change makes a new copy, so that the old one serves for undo.
// A user's file may hold anything under any key, so nothing here takes a shape for granted.

/** @import { Path, Point, Tables } from "./types.js" */

/** @param {unknown} value @returns {value is Tables} */
export function isTable(value) {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** @param {any} within @param {Path} path @returns {any} */
export function at(within, path) {
  return path.reduce(
    (own, step) => (own instanceof Object && Object.hasOwn(own, step) ? own[step] : undefined),
    within,
  );
}

/** @param {any} within @param {Path} path @returns {any[]} */
export function listAt(within, path) {
  const found = at(within, path);
  return Array.isArray(found) ? found : [];
}

/** An item that is no table counts as an empty one. @param {any} within @param {Path} path @returns {Tables[]} */
export function tablesAt(within, path) {
  return listAt(within, path).map((item) => (isTable(item) ? item : {}));
}

/** @param {any} within @param {Path} path */
export function namesAt(within, path) {
  const found = at(within, path);
  return isTable(found) ? Object.keys(found) : [];
}

/** With undefined, the key or the item goes. @param {any} within @param {Path} path @param {any} value @returns {any} */
export function put(within, [step, ...rest], value) {
  const inner = rest.length ? put(at(within, [step]), rest, value) : value;
  if (typeof step === "number") {
    const items = Array.isArray(within) ? [...within] : [];
    items.splice(step, 1, ...(inner === undefined ? [] : [inner]));
    return items;
  }
  const table = { ...(isTable(within) ? within : {}), [step]: inner };
  if (inner === undefined) delete table[step];
  return table;
}

/** @param {Tables} tables @param {Path} path @param {Tables} keys @returns {Tables} */
export function putKeys(tables, path, keys) {
  return Object.entries(keys).reduce((own, [key, value]) => put(own, [...path, key], value), tables);
}

/** An empty list goes with its key. @param {Tables} tables @param {Path} path @param {any[]} items @returns {Tables} */
export function putList(tables, path, items) {
  return put(tables, path, items.length ? items : undefined);
}

/** @param {Tables} tables @param {Path} path @param {...any} items */
export function append(tables, path, ...items) {
  return putList(tables, path, [...listAt(tables, path), ...items]);
}

/** @param {Tables} tables @param {Path} path Of an item in a list. */
export function drop(tables, path) {
  const list = path.slice(0, -1);
  const others = listAt(tables, list).filter((_, index) => index !== path.at(-1));
  return putList(tables, list, others);
}

/** @param {string} wanted @param {unknown[]} taken */
export function freeName(wanted, taken) {
  let name = wanted;
  for (let count = 2; taken.includes(name); count++) name = `${wanted} ${count}`;
  return name;
}

/** @param {unknown} value @returns {value is Point} */
export function isPoint(value) {
  return Array.isArray(value) && value.length === 2 && value.every(Number.isFinite);
}

/** @type {WeakMap<Tables, string>} */
const stamps = new WeakMap();

/** Two hashes of the tables, to tell whether a job's study has changed since. @param {Tables} tables */
export function stampOf(tables) {
  if (!stamps.has(tables)) {
    const text = JSON.stringify(tables);
    let [first, second] = [1, 1];
    for (let index = 0; index < text.length; index++) {
      first = (first * 65599 + text.charCodeAt(index)) % 4294967291;
      second = (second * 131071 + text.charCodeAt(index)) % 4294967279;
    }
    stamps.set(tables, `${first}-${second}`);
  }
  return stamps.get(tables);
}
