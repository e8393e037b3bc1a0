// Asking for FS and Pf. Every answer is filed under the turn that it was asked in, and only this turn's is current.

import { call, isTrouble, oneAtATime, stream } from "./server.js";
import { hasTyping, noAnswers, redraw, state } from "./state.js";
import { at } from "./tables.js";

/** @import { Sketch, Tables } from "./types.js" */

export const PAUSE = 400; // ms of rest after a key or in a drag, before the work that would slow it
let sampling = new AbortController();
let timer = 0;
let sampledTurn = -1;

function question() {
  if (!state.draft) return null;
  const { document, part, condition } = state.draft;
  return at(document.tables, [part.kind, part.index]) ? { document, ...part, condition } : null;
}

/** @param {{ turn: number } | null | undefined} answer */
export function isCurrent(answer) {
  return answer?.turn === state.turn && !hasTyping();
}

/** The sketch, if it is of the study and the condition as they now are. */
export function currentSketch() {
  const { sketch } = state.answers;
  return isCurrent(sketch) && sketch?.condition === shownCondition() ? sketch : null;
}

export function shownCondition() {
  const { sketch } = state.answers;
  const wanted = state.draft?.condition ?? "";
  return !sketch || sketch.conditions.some((own) => own.name === wanted) ? wanted : sketch.condition;
}

export const askForSketch = oneAtATime(async () => {
  const [asked, { turn, answers }] = [question(), state];
  if (!asked) return;
  const reply = await call("sketch", asked);
  if (!isTrouble(reply)) {
    answers.sketch = /** @type {Sketch} */ ({ ...reply, turn });
    if (answers.trouble && answers.trouble.turn < turn) answers.trouble = null;
  } else if (turn === state.turn) {
    answers.trouble = { ...reply, turn };
  }
  redraw();
});

/** @param {Tables} reply @param {number} turn */
function file(reply, turn) {
  if (turn !== state.turn) return;
  const { answers } = state;
  answers.trouble = isTrouble(reply) || reply.failed ? { ...reply, turn } : null;
  if (reply.remarks) answers.remarks = reply.remarks;
  else if (reply.first_estimate) answers.firstEstimates.set(reply.condition, { ...reply.first_estimate, turn });
  else if (reply.condition) answers.figures.set(reply.condition, { slope: reply.slope, wall: reply.wall, turn });
  else if (reply.verdict) answers.conclusion = /** @type {any} */ ({ ...reply, turn });
  redraw();
}

/** Start sampling now, unless that is under way for this turn. */
export function sampleNow() {
  const [asked, { turn }] = [question(), state];
  clearTimeout(timer);
  if (!asked || sampledTurn === turn) return;
  sampledTurn = turn;
  sampling = new AbortController();
  stream("assess", asked, sampling.signal, (reply) => file(reply, turn));
}

/** The study has changed. The old answers stay on show, marked as out of date. */
export function askAgain() {
  state.turn++;
  sampling.abort();
  clearTimeout(timer);
  timer = setTimeout(sampleNow, PAUSE);
  askForSketch();
  redraw();
}

/** Another slope is on show, and no answer of the last may be seen beside it. */
export function askAfresh() {
  state.answers = noAnswers();
  askAgain();
  sampleNow();
}
