// The best that is known of each condition just now, and how far it can be trusted.

import { isCurrent } from "../core/answers.js";
import { h } from "../core/dom.js";
import { state } from "../core/state.js";
import { say } from "../core/words.js";

/** @import { Attributes, Child } from "../core/dom.js" */
/** @import { Chance, Factor } from "../core/types.js" */
/** @typedef {"final" | "first" | "stale" | "none"} Standing */

/** @param {{ turn: number } | null | undefined} answer @returns {Standing} */
export function standingOf(answer) {
  if (!answer) return "none";
  return isCurrent(answer) ? "final" : "stale";
}

/** @param {string} condition @returns {{ fs?: Factor, standing: Standing }} */
export function fsIn(condition) {
  const { sketch, figures, firstEstimates } = state.answers;
  const full = figures.get(condition);
  const known = [full && { turn: full.turn, fs: full.slope?.fs }, firstEstimates.get(condition)];
  if (sketch?.condition === condition) known.push({ turn: sketch.turn, fs: sketch.fs });
  const [latest] = known.filter((own) => own !== undefined).sort((a, b) => b.turn - a.turn);
  return { fs: latest?.fs, standing: standingOf(latest) };
}

/**
 * A wall's Pf covers its slope too, so where there is a wall that is the one to show.
 * @param {string} condition @returns {{ pf?: Chance | null, text: string, standing: Standing }}
 */
export function pfIn(condition) {
  const [figures, first] = [state.answers.figures.get(condition), state.answers.firstEstimates.get(condition)];
  if (first && first.turn > (figures?.turn ?? -1)) {
    return { pf: first, text: first.text + (first.assumed ? "*" : ""), standing: isCurrent(first) ? "first" : "stale" };
  }
  const whole = figures?.wall ?? figures?.slope;
  const text = whole?.pf ? whole.pf.text + (whole.assumed.length ? "*" : "") : "–";
  return { pf: whole?.pf, text: figures ? text : "…", standing: standingOf(figures) };
}

/** What is out of date is greyed and struck through, and is said to be so.
 * @param {string} selector @param {Standing} standing @param {Attributes} more @param {...Child} content
 */
export function marked(selector, standing, more, ...content) {
  const title = standing === "stale" ? say("results.stale") : undefined;
  return h(selector, { "data-standing": standing, "aria-busy": standing !== "final", title, ...more }, ...content);
}
