// The open study: opening it, choosing a slope in it, changing it, and undoing that.

import { PAUSE, askAfresh, askAgain, askForSketch, sampleNow } from "./answers.js";
import { keepDraft, keepDraftSoon } from "./keeping.js";
import { discardRefused, forgetOvertaken } from "./refusals.js";
import { draft, set, state } from "./state.js";
import { at, isTable, tablesAt } from "./tables.js";

/** @import { Draft } from "./state.js" */
/** @import { Part, Path, StudyDocument, Tables } from "./types.js" */
/** @typedef {{ document: StudyDocument, part: Part }} Step */

const MOST_STEPS = 200;
export const history = { undone: /** @type {Step[]} */ ([]), done: /** @type {Step[]} */ ([]) };
/** @type {unknown} */
let lastGesture = null;

export function tables() {
  return draft().document.tables;
}

/** Each slope, and each wall that stands alone. @param {Tables} study @returns {(Part & { name: string })[]} */
export function partsOf(study) {
  return /** @type {const} */ (["slopes", "walls"]).flatMap((kind) =>
    tablesAt(study, [kind]).flatMap((item, index) =>
      kind === "walls" && item.slope ? [] : [{ kind, index, section: "", name: String(item.name ?? index + 1) }],
    ),
  );
}

/** @returns {Path} */
export function partPath() {
  return [draft().part.kind, draft().part.index];
}

/** The slope on show, unless that is a wall alone or the study has none. @returns {Tables | null} */
export function slope() {
  const found = at(tables(), partPath());
  return draft().part.kind === "slopes" && isTable(found) ? found : null;
}

/** Of the wall on show, or the wall in the slope on show. @returns {Path | null} */
export function wallPath() {
  if (draft().part.kind === "walls") return partPath();
  const index = tablesAt(tables(), ["walls"]).findIndex((wall) => wall.slope && wall.slope === slope()?.name);
  return index < 0 ? null : ["walls", index];
}

/** @param {Tables} study @param {Part} [wanted] @returns {Part} */
function partIn(study, wanted) {
  const parts = partsOf(study);
  const isThere = parts.some((own) => own.kind === wanted?.kind && own.index === wanted.index);
  const { kind, index, section } = (isThere && wanted) || parts[0] || { kind: "slopes", index: 0, section: "" };
  return { kind, index, section };
}

/** @param {Draft} opened */
export function resume(opened) {
  discardRefused();
  history.done = [];
  history.undone = [];
  window.history.replaceState(null, "", `/#${opened.id}`);
  set({ draft: opened, dialog: null, notice: "", tab: partsOf(opened.document.tables).length ? "shape" : "act" });
  askAfresh();
  window.scrollTo(0, 0);
}

/** One that `isUntouched` holds no work of the user's yet. @param {StudyDocument} document @param {{ isUntouched?: boolean }} how */
export function open(document, { isUntouched = false } = {}) {
  const bytes = [...crypto.getRandomValues(new Uint8Array(8))];
  resume({
    id: bytes.map((own) => own.toString(16).padStart(2, "0")).join(""),
    document,
    saved: isUntouched ? document.tables : null,
    seal: "",
    part: partIn(document.tables),
    condition: "",
    before: null,
    recentRain: null,
  });
  keepDraft();
}

/** @param {Step} step */
function show({ document, part }) {
  const [own, chosen] = [draft(), partIn(document.tables, part)];
  const isAnother = JSON.stringify(chosen) !== JSON.stringify(own.part);
  const hasOtherParts = partsOf(document.tables).length !== partsOf(tables()).length;
  Object.assign(own, { document: { ...document, name: own.document.name }, part: chosen });
  forgetOvertaken();
  if (isAnother || hasOtherParts) askAfresh();
  else askAgain();
  if (lastGesture === null) keepDraft();
  else keepDraftSoon(PAUSE);
}

/** @param {Part} part */
export function choose(part) {
  show({ document: draft().document, part });
}

/** @param {string} condition */
export function chooseCondition(condition) {
  draft().condition = condition;
  askForSketch();
  keepDraft();
  set({});
}

/**
 * Changes with the same `gesture`, such as those of one drag, are undone together. A `base` is a new text.
 * @param {Tables} changed @param {{ gesture?: unknown, part?: Part, base?: string }} how
 */
export function edit(changed, { gesture = null, part = draft().part, base = draft().document.base } = {}) {
  const { document } = draft();
  if (base === document.base && JSON.stringify(changed) === JSON.stringify(document.tables)) return;
  if (gesture === null || gesture !== lastGesture) history.done.push({ document, part: draft().part });
  history.done = history.done.slice(-MOST_STEPS);
  history.undone = [];
  lastGesture = gesture;
  show({ document: { ...document, base, tables: changed }, part });
  if (gesture === null) sampleNow();
}

/** @param {Step[]} from @param {Step[]} to */
function travel(from, to) {
  if (state.refused.size > 0) return discardRefused();
  const step = from.pop();
  if (!step || !state.draft) return;
  to.push({ document: draft().document, part: draft().part });
  lastGesture = null;
  show(step);
}

export const undo = () => travel(history.done, history.undone);
export const redo = () => travel(history.undone, history.done);
