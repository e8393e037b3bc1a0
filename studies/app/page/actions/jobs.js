// A job's progress, and then what it found.

import { bullets, button, hint, table } from "../core/controls.js";
import { h } from "../core/dom.js";
import { call, orTell } from "../core/server.js";
import { draft, redraw, state } from "../core/state.js";
import { choose, partsOf, tables } from "../core/study.js";
import { stampOf } from "../core/tables.js";
import { refreshStatus } from "../core/watching.js";
import { say, term, troubleTexts } from "../core/words.js";
import { designs, isOnlyTried } from "./designs.js";
import { mapView } from "./map.js";

/** @import { Job, Tables, Verdict } from "../core/types.js" */

/** By job and language. One that is on its way is null. @type {Map<string, Tables | null>} */
const outcomes = new Map();

/** Of all that a job's results depend on. @param {Job["command"]} command */
export function stampFor(command) {
  return stampOf(tables()) + (command === "forecast" ? JSON.stringify(draft().recentRain) : "");
}

/** @param {Job} job */
function outcomeOf({ id }) {
  const key = `${id} ${state.lang}`;
  if (!outcomes.has(key)) {
    outcomes.set(key, null);
    call("outcome", { id }).then((reply) => {
      outcomes.set(key, reply);
      redraw();
    });
  }
  return outcomes.get(key);
}

/** @param {Job} job */
function progress({ id, progress: steps, seconds, said }) {
  const cancel = () => orTell(call("cancel", { id })).then(refreshStatus);
  const count = steps && steps[1] > 1 ? `${say("act.steps", { done: steps[0], all: steps[1] })} · ` : "";
  const share = steps?.[0] ? { key: "known", value: steps[0], max: steps[1] } : { key: "unknown" };
  return [
    h(
      "div.buttons.progress",
      {},
      h("progress", { "aria-label": say("results.working"), ...share }),
      h("span", {}, count + say("act.seconds", { seconds })),
      button(say("bar.cancel"), cancel),
    ),
    hint(said.at(-1) ?? ""),
  ];
}

/** @param {Verdict[]} ranked */
function village(ranked) {
  const parts = partsOf(tables());
  const hasYears = ranked.some((own) => own.annual);
  const rows = ranked.map(({ name, fs, pf, annual, assumed, level, text }) => {
    const [part, star] = [parts.find((own) => own.name === name), assumed ? "*" : ""];
    const label = part ? button(name, () => choose(part), { class: "link" }) : name;
    const years = hasYears ? [annual && annual + star] : [];
    return [label, fs?.text ?? "–", pf ? pf.text + star : "–", ...years, h("span", { class: level }, text)];
  });
  const header = [term("name"), say("act.least_fs"), say("act.worst_pf"), ...(hasYears ? [say("act.annual_pf")] : [])];
  return [table([...header, say("act.verdict")], rows), ranked.some((own) => own.assumed) && hint(say("act.star"))];
}

/** @param {Tables} forecast */
function warnings({ slopes, levels, today, notice, assumed }) {
  const rows = slopes.map((/** @type {Tables} */ { name, level, date, pf }) => {
    const text = level ? say("act.level", { level, levels }) : say("act.no_level");
    return [
      name,
      h("span", { class: level ? (level === levels ? "fails" : "unsafe") : "" }, text),
      pf + (assumed ? "*" : ""),
      date,
    ];
  });
  const header = [term("name"), say("act.level_from", { today }), "Pf", say("act.worst_day")];
  return [table(header, rows), assumed && hint(say("act.star")), h("p.caution", {}, notice)];
}

/** @param {Job} job @param {Tables} outcome */
function downloads({ id, folder }, { report, files }) {
  const address = (/** @type {string} */ name) => `/results/${id}/${encodeURIComponent(name)}`;
  const sheets = files.filter((/** @type {string} */ name) => /\.(xlsx|csv|geojson)$/.test(name));
  return [
    h(
      "div.buttons",
      {},
      h("a.button.primary", { href: address(report), download: true }, say("act.download")),
      h("a.button", { href: `${address(report)}?view`, target: "_blank" }, say("act.open_report")),
      sheets.map((/** @type {string} */ name) => h("a", { href: address(name), download: true }, name)),
    ),
    hint(say("act.written_to", { folder })),
  ];
}

/** @param {Job} job */
function found(job) {
  const outcome = outcomeOf(job);
  if (!outcome) return hint(say("results.working"));
  if (outcome.refused || outcome.faults) return bullets(troubleTexts(outcome), "faults");
  const isOld = job.stamp !== stampFor(job.command) && !isOnlyTried(job);
  return [
    isOld && h("p.caution.old", {}, say("act.old")),
    downloads(job, outcome),
    bullets(outcome.failed, "faults"),
    h(
      "div.outcome",
      { "data-standing": isOld ? "stale" : "final" },
      outcome.ranked && village(outcome.ranked),
      outcome.count > outcome.ranked?.length && hint(say("act.only_worst", { count: outcome.count })),
      outcome.designs && designs(job, outcome.designs, isOld),
      outcome.forecast && warnings(outcome.forecast),
      outcome.map && mapView(job, outcome.map),
      bullets(outcome.cautions.filter((/** @type {string} */ text) => text !== outcome.forecast?.notice)),
    ),
  ];
}

/** @param {Job} job */
export function jobView(job) {
  const views = {
    running: () => progress(job),
    done: () => found(job),
    cancelled: () => hint(say("act.cancelled")),
    failed: () => bullets([say("act.failed"), ...job.said], "faults"),
  };
  return h("div.job", { "data-state": job.state }, views[job.state]());
}
