// FS and Pf of the condition on show, over the drawing.

import { shownCondition } from "../core/answers.js";
import { button } from "../core/controls.js";
import { h } from "../core/dom.js";
import { hasTyping, state } from "../core/state.js";
import { chooseCondition, slope, wallPath } from "../core/study.js";
import { say } from "../core/words.js";
import { fsIn, marked, pfIn } from "./standing.js";

function fsFigure() {
  const [{ sketch, trouble }, { fs, standing }] = [state.answers, fsIn(shownCondition())];
  const about = fs && say("results.required", { method: sketch?.method ?? "", fs: fs.required });
  const note = standing === "stale" && (trouble || hasTyping()) ? say("results.stale") : about;
  return h(
    "div.figure",
    {},
    h("span.name", {}, say(wallPath() ? "results.fs_behind_wall" : "results.fs")),
    marked("output.number", standing, { id: "fs", class: fs?.level, "data-value": fs?.value }, fs?.text ?? "–"),
    h("span.hint", {}, note),
  );
}

/** @param {ReturnType<typeof pfIn>} chance */
function aboutPf({ pf, standing }) {
  if (standing === "stale" || standing === "none")
    return say(state.answers.trouble || hasTyping() ? "results.stale" : "results.working");
  if (!pf) return say("results.nothing_random");
  const interval = pf.interval && say("results.interval", { interval: pf.interval });
  const about = pf.none_failed ? say("results.none_failed") : interval;
  return standing === "first" ? [say("results.first_estimate"), interval].filter(Boolean).join(" · ") : about;
}

function pfFigure() {
  const chance = pfIn(shownCondition());
  const ofWall = slope() ? "results.pf_with_wall" : "results.pf_of_wall";
  return h(
    "div.figure",
    {},
    h("span.name", {}, say(wallPath() ? ofWall : "results.pf")),
    marked("output.number", chance.standing, { id: "pf", "data-value": chance.pf?.value }, chance.text),
    h("span.hint", {}, aboutPf(chance)),
  );
}

export function headline() {
  const chips = (state.answers.sketch?.conditions ?? []).map(({ name, label }) =>
    button(label, () => chooseCondition(name), { key: name, "aria-pressed": name === shownCondition() }),
  );
  const conditions = h("div.chips", { role: "group", "aria-label": say("tab.conditions") }, chips);
  const star = h("span.hint.star", {}, pfIn(shownCondition()).text.endsWith("*") && say("results.star"));
  return h("div.headline", {}, slope() && fsFigure(), pfFigure(), h("div.choosing", {}, conditions, star));
}
