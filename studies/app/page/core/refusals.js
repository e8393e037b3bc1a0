// Typing that the page could not read. It stays in its field until it is put right or given up.

import { draft, hasTypedText, hasTyping, redraw, set, state } from "./state.js";
import { at } from "./tables.js";
import { say } from "./words.js";

/** @import { Path } from "./types.js" */

/** @param {Path} path */
function valueAt(path) {
  return JSON.stringify(at(draft().document.tables, path));
}

/** @param {Path} path @param {string} text @param {string} message */
export function refuse(path, text, message) {
  state.refused.set(JSON.stringify(path), { path, text, message, was: valueAt(path) });
}

/** @param {Path} path */
export function refusedAt(path) {
  return state.refused.get(JSON.stringify(path));
}

/** A value that was since dragged or deleted is no longer the one that was typed over. */
export function forgetOvertaken() {
  for (const [key, { path, was }] of state.refused) {
    if (valueAt(path) !== was) state.refused.delete(key);
  }
}

export function discardRefused() {
  state.refused.clear();
  redraw();
}

/** Whether a save or a job must wait. If so, the user is told. */
export function isHeldByTyping() {
  if (state.refused.size > 0) set({ notice: say("field.put_right_first") });
  else if (hasTypedText()) set({ tab: "text", notice: say("text.apply_first") });
  return hasTyping();
}
