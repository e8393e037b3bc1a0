// Each condition's FS and Pf, beside what they were before a change.

import { isCurrent, shownCondition } from "../core/answers.js";
import { button, table } from "../core/controls.js";
import { h } from "../core/dom.js";
import { keepDraft } from "../core/keeping.js";
import { localised } from "../core/numbers.js";
import { draft, redraw, state } from "../core/state.js";
import { chooseCondition } from "../core/study.js";
import { say } from "../core/words.js";
import { fsIn, marked, pfIn } from "./standing.js";

/** @import { Before } from "../core/types.js" */

/** Only final figures are pinned, and only once every condition has them. */
export function canPin() {
  const { sketch, figures } = state.answers;
  return Boolean(sketch?.conditions.every(({ name }) => isCurrent(figures.get(name))) && isCurrent(sketch));
}

/** @param {Before | null} before */
function keepBefore(before) {
  draft().before = before;
  keepDraft();
  redraw();
}

export function pin() {
  const { sketch } = state.answers;
  if (!sketch || !canPin()) return;
  const each = sketch.conditions.map(({ name }) => [name, { fs: fsIn(name).fs?.text ?? "–", pf: pfIn(name).text }]);
  keepBefore({ name: sketch.name, ground: sketch.shape.ground, figures: Object.fromEntries(each) });
}

export function pinned() {
  const { before } = draft();
  return before?.name === state.answers.sketch?.name ? before : null;
}

/** @param {{ name: string, label: string }} condition */
function conditionRow({ name, label }) {
  const [{ fs, standing }, chance, before] = [fsIn(name), pfIn(name), pinned()?.figures[name]];
  const was = (/** @type {string | undefined} */ text) => text && h("span.was", {}, `${localised(text)} → `);
  return [
    button(label, () => chooseCondition(name), { class: "link", "aria-pressed": name === shownCondition() }),
    [
      was(before?.fs),
      marked("span.now", standing, { class: fs?.level }, fs?.text ?? (standing === "none" ? "…" : "–")),
    ],
    [was(before?.pf), marked("span.now", chance.standing, { "data-value": chance.pf?.value }, chance.text)],
  ];
}

export function byCondition() {
  const conditions = state.answers.sketch?.conditions ?? [];
  const toggle = pinned()
    ? button(say("results.unpin"), () => keepBefore(null))
    : button(say("results.pin"), pin, { disabled: !canPin() });
  const header = [say("results.condition"), say("results.fs_short"), "Pf"];
  return (
    conditions.length > 0 && h("section.block", {}, table(header, conditions.map(conditionRow), "conditions"), toggle)
  );
}
