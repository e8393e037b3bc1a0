// All that is found of the slope on show: the verdict, the figures, and what a reader must know to trust them.

import { isCurrent, shownCondition } from "../core/answers.js";
import { bullets, button, hint, table } from "../core/controls.js";
import { h } from "../core/dom.js";
import { hasTypedText, set, state } from "../core/state.js";
import { tables, wallPath } from "../core/study.js";
import { say } from "../core/words.js";
import { otherKeys } from "../editor/other_keys.js";
import { soilsOnShow } from "../editor/soils.js";
import { madeUpKeys } from "../editor/templates.js";
import { wallSoilNote } from "../editor/wall.js";
import { assumedNote, graveCautions, otherCautions } from "./cautions.js";
import { ranking, spread } from "./charts.js";
import { byCondition, canPin } from "./comparing.js";
import { overrideNotes } from "./overrides.js";
import { marked, standingOf } from "./standing.js";
import { lowLoadNote, straysBox } from "./strays.js";
import { refusedBox, troubleBox } from "./trouble.js";

/** @import { Child } from "../core/dom.js" */
/** @import { Conclusion, Figures, WallFigures } from "../core/types.js" */

const MOST_KEYS = 25;

/** An old verdict is taken away, and not merely greyed: it is what people act on. */
function verdictBox() {
  const { conclusion, trouble, sketch } = state.answers;
  if (state.refused.size > 0) return refusedBox();
  if (hasTypedText()) return h("section.verdict.waiting", {}, say("text.apply_first"));
  if (trouble) return troubleBox();
  const strays = straysBox();
  if (strays) return strays;
  if (!conclusion || !isCurrent(conclusion)) {
    const waiting = isCurrent(sketch) && sketch?.no_solution;
    return h("section.verdict.waiting", {}, waiting || say(canPin() ? "results.working_years" : "results.working_all"));
  }
  const { level, text } = conclusion.verdict;
  return h("section.verdict", { id: "verdict", class: level, role: "status" }, text);
}

function exampleNote() {
  const names = soilsOnShow().filter((name) => madeUpKeys(tables(), name).length > 0);
  const open = button(say("results.enter_soil"), () => set({ tab: "soils" }), { class: "link" });
  return names.length > 0 && h("p.caution", {}, say("results.example", { names: names.join(", ") }), " ", open);
}

/** With what may change it. */
export function verdict() {
  const wall = wallPath();
  return h(
    "div.standing",
    {},
    verdictBox(),
    graveCautions(),
    overrideNotes(),
    wall && wallSoilNote(wall),
    lowLoadNote(),
    exampleNote(),
  );
}

/** @param {string} title @param {{ turn: number }} answer @param {...Child} content */
function block(title, answer, ...content) {
  return marked("section.block", standingOf(answer), { key: title }, h("h3", {}, title), ...content);
}

/** @param {WallFigures} wall */
function wallTable({ checks, eccentricity }) {
  const figure = (/** @type {{ text: string, level: string }} */ { text, level }) =>
    h("span", { class: level }, level ? `${text} !` : text);
  const rows = checks.map((own) => [own.name, figure(own), `≥ ${own.required}`]);
  rows.push([say("results.eccentricity"), figure(eccentricity), `≤ ${eccentricity.limit}`]);
  return table(["", say("results.fs_short"), say("results.requirement")], rows, "conditions");
}

/** Its checks at the means come with the first estimate, long before its Pf. @param {string} label Of the condition. */
function wallBlock(label) {
  const [figures, first] = [
    state.answers.figures.get(shownCondition()),
    state.answers.firstEstimates.get(shownCondition()),
  ];
  const latest = first && first.turn > (figures?.turn ?? -1) ? first : figures;
  const alone = latest === figures && figures?.slope?.pf;
  const ofSlope = alone && hint(say("results.slope_alone", { pf: alone.text }));
  return latest?.wall && block(`${say("works.wall")}, ${label}`, latest, wallTable(latest.wall), ofSlope);
}

/** @param {Figures} figures @param {string} label Of their condition. */
function sampled(figures, label) {
  const { slope, wall } = figures;
  const ranked = (wall ?? slope)?.ranking ?? [];
  const methods = hint(slope?.methods.map((pair) => pair.join(" ")).join(" · ") ?? "");
  return [
    slope?.histogram && block(`${say("results.spread")}, ${label}`, figures, spread(slope.histogram), methods),
    ranked.length > 0 && block(`${say("results.ranking")}, ${label}`, figures, ranking(ranked)),
  ];
}

/** @param {Conclusion} conclusion */
function years(conclusion) {
  const { verdict, houses } = conclusion;
  const rows = houses.map(({ name, risk, is_beyond }) => [
    name,
    h("span", { class: is_beyond ? "fails" : "" }, is_beyond ? `${risk} !` : risk),
  ]);
  return block(
    say("results.annual", { pf: verdict.annual + (verdict.assumed ? "*" : "") }),
    conclusion,
    rows.length > 0 && table([say("works.house"), say("results.risk")], rows, "conditions"),
    houses.some((own) => own.is_beyond) && hint(say("results.beyond")),
  );
}

function undrawn() {
  const keys = otherKeys();
  const listed = keys.length > MOST_KEYS ? [...keys.slice(0, MOST_KEYS), "…"] : keys;
  const open = button(say("results.open_text"), () => set({ tab: "text" }), { class: "link" });
  const content = [
    h("h3", {}, say("results.other_keys")),
    hint(say("results.other_keys_count")),
    bullets(listed, "keys"),
    open,
  ];
  return keys.length > 0 && h("section.block", { id: "other-keys", key: "other-keys" }, content);
}

export function results() {
  const { figures, conclusion, sketch } = state.answers;
  const own = figures.get(shownCondition());
  const label = sketch?.conditions.find(({ name }) => name === shownCondition())?.label ?? "";
  return [
    byCondition(),
    hint(say("results.per_condition")),
    conclusion?.verdict.annual && years(conclusion),
    wallBlock(label),
    own && sampled(own, label),
    assumedNote(),
    otherCautions(),
    undrawn(),
    hint(say("results.screening")),
  ];
}
