// The tab for long work: the whole study, a design, a forecast and a map.

import { button, hint, labelled, tick } from "../core/controls.js";
import { h } from "../core/dom.js";
import { isHeldByTyping } from "../core/refusals.js";
import { call, orTell } from "../core/server.js";
import { draft, redraw, state } from "../core/state.js";
import { partsOf, tables } from "../core/study.js";
import { at } from "../core/tables.js";
import { refreshStatus } from "../core/watching.js";
import { say } from "../core/words.js";
import { choiceField, numberField, row } from "../editor/fields.js";
import { soilOptions } from "../editor/naming.js";
import { fileButton } from "../start/dropping.js";
import { jobView, stampFor } from "./jobs.js";

/** @import { Child } from "../core/dom.js" */
/** @import { Job } from "../core/types.js" */

const MEASURES = ["wall", "cut", "drain", "nails", "piles", "plants"];
const wanted = { measures: new Set(MEASURES), today: "" };

/** @param {Job["command"]} command @param {object} options */
async function start(command, options) {
  if (isHeldByTyping()) return;
  const { id, document } = draft();
  await orTell(call("start", { command, document, draft: id, stamp: stampFor(command), ...options }));
  await refreshStatus();
}

/** @param {Job["command"]} command @param {object | null} options None while something is lacking. @param {...Child} content */
function action(command, options, ...content) {
  const job = state.jobs.find((own) => own.command === command && own.draft === draft().id);
  const disabled = !options || state.jobs.some((own) => own.state === "running");
  const go = button(say(`act.start_${command}`), () => start(command, options ?? {}), { class: "primary", disabled });
  return h(
    "section.card.action",
    { key: command, id: `act-${command}` },
    h("header", {}, h("h3", {}, say(`act.${command}`)), go),
    hint(say(`act.about_${command}`)),
    ...content,
    job && jobView(job),
  );
}

function design() {
  const part = state.answers.sketch?.name;
  const ticks = MEASURES.map((measure) =>
    tick(say(`measure.${measure}`), wanted.measures.has(measure), (isOn) => {
      wanted.measures[isOn ? "add" : "delete"](measure);
      redraw();
    }),
  );
  const measures = MEASURES.filter((own) => wanted.measures.has(own));
  const targets = row(["target_fs", "target_pf"].map((key) => numberField(["design", key], "")));
  return action("design", part && measures.length ? { part, measures } : null, h("div.buttons", {}, ticks), targets);
}

function forecast() {
  const rain = draft().recentRain;
  const onchange = (/** @type {any} */ event) => {
    wanted.today = event.target.value;
    redraw();
  };
  const today = labelled(say("act.today"), h("input", { type: "date", value: wanted.today, onchange }));
  const source = h("div.buttons", {}, fileButton(say("act.choose_rain")), rain && h("span", {}, rain.file));
  return action("forecast", rain && { rain, today: wanted.today || null }, source, rain && row(today));
}

function map() {
  const terrain = tables().terrain;
  const fileOf = (/** @type {string} */ key) => String(at(terrain, [key, "file"]) ?? at(terrain, [key]) ?? "");
  const soil = choiceField(["terrain", "soil"], [["", "–"], ...soilOptions(tables())]);
  const dem = fileOf("dem") === "invented" ? say("act.invented") : fileOf("dem");
  return action(
    "map",
    terrain ? {} : null,
    h("div.buttons", {}, fileButton(say("act.choose_dem")), h("span", {}, dem)),
    terrain && h("div.buttons", {}, fileButton(say("act.choose_houses")), h("span", {}, fileOf("houses"))),
    terrain && row(soil, numberField(["terrain", "depth"], "m", { label: say("act.soil_depth"), usual: 1.5 })),
  );
}

/** A job of another study takes the computer too, and must not be out of reach. */
function elsewhere() {
  const job = state.jobs.find((own) => own.state === "running" && own.draft !== draft().id);
  return (
    job && h("section.card", { key: "elsewhere" }, hint(say("act.elsewhere", { folder: job.folder })), jobView(job))
  );
}

export function actionsTab() {
  const ofSlopes = partsOf(tables()).length > 0 && [action("run", {}), design(), forecast()];
  return h("div.cards.wide", {}, elsewhere(), ofSlopes, map());
}
