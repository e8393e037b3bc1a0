// The designs that a job found, and trying one in the drawing beside the slope as it was.

import { button, hint, table } from "../core/controls.js";
import { h } from "../core/dom.js";
import { draft, state } from "../core/state.js";
import { edit, open, partsOf, tables } from "../core/study.js";
import { at, namesAt, put, putList, stampOf, tablesAt } from "../core/tables.js";
import { say } from "../core/words.js";
import { canPin, pin } from "../results/comparing.js";

/** @import { Job, Tables } from "../core/types.js" */

let tried = { job: "", stamp: /** @type {string | undefined} */ ("") };

/** Whether the study has changed only by one of this job's own designs. @param {Job} job */
export function isOnlyTried(job) {
  return tried.job === job.id && tried.stamp === stampOf(tables());
}

/** A cut also moves the loads and the water that a condition draws, which the other slopes share. */
function conditionsAreDrawn() {
  const has = (/** @type {string[]} */ keys) =>
    namesAt(tables(), ["conditions"]).some((name) => at(tables(), ["conditions", name, ...keys]));
  return has(["loads"]) || has(["water", "line"]);
}

/** @param {Job} job @param {Tables} designed A study of the one slope or wall, with its measure. */
function tryDesign(job, designed) {
  const part = partsOf(tables()).find((own) => own.name === job.part);
  if (job.stamp === stampOf(tables())) pin();
  if (!part || conditionsAreDrawn()) {
    const { document, before } = draft();
    open({ name: document.name.replace(/\.toml$/i, "-design.toml"), base: "", tables: designed });
    draft().before = before;
    return;
  }
  let study = put(tables(), [part.kind, part.index], designed[part.kind][0]);
  if (part.kind === "slopes") {
    const others = tablesAt(study, ["walls"]).filter((wall) => wall.slope !== job.part);
    study = putList(study, ["walls"], [...others, ...tablesAt(designed, ["walls"])]);
  }
  tried = { job: job.id, stamp: stampOf(study) };
  edit(study, { part });
}

/** @param {Tables} design */
function outcomeOf({ meets_target, level }) {
  if (level === "fails") return h("span.fails", {}, say("act.still_fails"));
  if (!meets_target) return h("span.unsafe", {}, say("act.nearest"));
  return level === "meets" ? h("span.meets", {}, say("act.meets")) : h("span.unsafe", {}, say("act.only_target"));
}

/** @param {Job} job @param {Tables[]} found @param {boolean} isOld */
export function designs(job, found, isOld) {
  const isOnShow = state.answers.sketch?.name === job.part;
  const isReady = !isOld && isOnShow && (canPin() || isOnlyTried(job));
  const rows = found.map((design) => {
    if (!design.tables) return [design.measure, say(design.needed ? "act.does_not_apply" : "act.not_needed"), "", ""];
    const go = button(say("act.try"), () => tryDesign(job, design.tables), { disabled: !isReady });
    return [
      design.measure,
      [outcomeOf(design), ` ${design.description} (${design.quantity})`, ...design.notes.map(hint)],
      design.fs,
      go,
    ];
  });
  return table([say("act.measure_for", { name: job.part }), "", say("act.least_fs"), ""], rows, "designs");
}
