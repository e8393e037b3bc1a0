// Why there is no answer, with a way to each field that is at fault.

import { askAgain } from "../core/answers.js";
import { bullets, button } from "../core/controls.js";
import { h } from "../core/dom.js";
import { discardRefused } from "../core/refusals.js";
import { set, state } from "../core/state.js";
import { choose, partsOf, tables } from "../core/study.js";
import { at } from "../core/tables.js";
import { say, troubleTexts } from "../core/words.js";
import { soilKeys } from "../editor/naming.js";
import { soilsOnShow } from "../editor/soils.js";

/** @import { Path } from "../core/types.js" */

/** @type {Record<string, string>} */
const TABS = { soils: "soils", conditions: "conditions", analysis: "conditions", walls: "works", houses: "works" };

/** @param {Path} path */
export function tabOf([first, , key]) {
  if (first === "slopes") return key === "loads" || key === "reinforcement" ? "works" : "shape";
  return TABS[first] ?? "text";
}

/** The slope or the lone wall that a key belongs to. @param {Path} path */
function partOf(path) {
  const isOtherSoil = path[0] === "soils" && !soilsOnShow().includes(String(path[1]));
  const [kind, index] = (isOtherSoil && soilKeys(tables()).find((key) => at(tables(), key) === path[1])) || path;
  const onSlope = at(tables(), [kind, index, "slope"]);
  return partsOf(tables()).find((own) => (onSlope ? own.name === onSlope : own.kind === kind && own.index === index));
}

/** @param {Path} path */
function goTo(path) {
  const part = partOf(path);
  if (part) choose(part);
  set({ tab: part?.kind === "walls" ? "shape" : tabOf(path) });
  queueMicrotask(() => /** @type {HTMLElement | null} */ (document.querySelector("[aria-invalid=true]"))?.focus());
}

export function troubleBox() {
  const { trouble } = state.answers;
  if (!trouble) return null;
  const { faults = [], ...rest } = trouble;
  const items = faults.map(({ place, path, message }) =>
    h("li", {}, path.length ? button(place, () => goTo(path), { class: "link" }) : place, `: ${message}`),
  );
  const mayPass = ["dropped", "worker_died"].includes(trouble.refused?.code ?? "");
  return h(
    "section.verdict.fails",
    { id: "trouble", key: "trouble", role: "alert" },
    h("strong", {}, say(faults.length ? "results.put_right" : "results.no_answer")),
    items.length > 0 && h("ul.notes", {}, items),
    bullets(troubleTexts(rest)),
    mayPass && button(say("results.again"), askAgain),
  );
}

export function refusedBox() {
  const items = [...state.refused.values()].map(({ path, message }) => {
    const place = path.map((step) => (typeof step === "number" ? step + 1 : step)).join(".");
    const link = button(place, () => goTo(path), { class: "link" });
    return h("li", {}, link, `: ${message}`);
  });
  return h(
    "section.verdict.fails",
    { id: "refused", key: "refused", role: "alert" },
    h("strong", {}, say("results.put_right")),
    h("ul.notes", {}, items),
    button(say("text.give_up"), discardRefused),
  );
}
