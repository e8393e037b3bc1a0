// All that the page knows. Whoever changes it calls `redraw`.

/** @import { Child } from "./dom.js" */
/** @import * as T from "./types.js" */

/**
 * An open study. `saved` are its tables as last opened or saved. `seal` is that of the file which it wrote.
 * @typedef {object} Draft
 * @property {string} id
 * @property {T.StudyDocument} document
 * @property {T.Tables | null} saved
 * @property {string} seal
 * @property {T.Part} part
 * @property {string} condition
 * @property {T.Before | null} before
 * @property {T.Tables | null} recentRain
 */

export function noAnswers() {
  return {
    sketch: /** @type {T.Sketch | null} */ (null),
    firstEstimates: /** @type {Map<string, T.FirstEstimate>} */ (new Map()),
    figures: /** @type {Map<string, T.Figures>} */ (new Map()),
    remarks: /** @type {T.Caution[]} */ ([]),
    conclusion: /** @type {T.Conclusion | null} */ (null),
    trouble: /** @type {(T.Trouble & { turn: number }) | null} */ (null),
  };
}

export const state = {
  lang: "en",
  home: /** @type {T.Home | null} */ (null),
  draft: /** @type {Draft | null} */ (null),
  /** Counts the changes that put the answers out of date. */
  turn: 0,
  answers: noAnswers(),
  /** Typing that the page could not read, by its key. While there is any, the study is not the one that is meant. */
  refused: /** @type {Map<string, T.RefusedTyping>} */ (new Map()),
  /** The draft whose text has typing that is not yet applied. */
  typedIn: "",
  jobs: /** @type {T.Job[]} */ ([]),
  tab: "shape",
  dialog: /** @type {(() => Child) | null} */ (null),
  notice: "",
  isOffline: false,
  isCompiling: false,
};

/** For views and actions that exist only while a study is open. */
export function draft() {
  if (!state.draft) throw new Error("no study is open");
  return state.draft;
}

export function hasTypedText() {
  return state.typedIn === state.draft?.id;
}

/** Whether the user has typed something that the study does not hold. */
export function hasTyping() {
  return state.refused.size > 0 || hasTypedText();
}

let paint = () => {};
let isAsked = false;

/** @param {() => void} painter */
export function paintWith(painter) {
  paint = painter;
}

/** Before the browser next draws or handles an event, so that no click meets an old view. */
export function redraw() {
  if (isAsked) return;
  isAsked = true;
  queueMicrotask(() => {
    isAsked = false;
    paint();
  });
}

/** @param {Partial<typeof state>} changes */
export function set(changes) {
  Object.assign(state, changes);
  redraw();
}
