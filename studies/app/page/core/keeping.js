// The draft goes to disk at every change, so that a reload or a killed server loses nothing.

import { call, oneAtATime, orTell } from "./server.js";
import { state } from "./state.js";

/** @import { Draft } from "./state.js" */
/** @import { Tables } from "./types.js" */

/** @type {Set<Draft>} */
const unkept = new Set();
let isSending = false;
let timer = 0;

/** @param {Draft} draft */
export function isSaved(draft) {
  return draft.saved === draft.document.tables;
}

export const sendDrafts = oneAtATime(async () => {
  isSending = true;
  for (const draft of [...unkept]) {
    const { id, document, seal, part, condition, before, recentRain } = draft;
    const view = { part, condition, before, recentRain };
    unkept.delete(draft);
    if (!(await orTell(call("keep", { id, document, seal, view, is_saved: isSaved(draft) })))) unkept.add(draft);
  }
  isSending = false;
});

/** For the steps of a drag, each of which is soon overtaken. @param {number} delay In ms. */
export function keepDraftSoon(delay) {
  if (state.draft) unkept.add(state.draft);
  clearTimeout(timer);
  timer = setTimeout(sendDrafts, delay);
}

export function keepDraft() {
  if (state.draft) unkept.add(state.draft);
  return sendDrafts();
}

export function hasUnkeptWork() {
  return isSending || unkept.size > 0;
}

/** @param {Tables} kept @returns {Draft} */
export function restored({ id, document, seal, view, is_saved }) {
  return { id, document, seal, saved: is_saved ? document.tables : null, ...view };
}
