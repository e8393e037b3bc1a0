// A condition's own water, loads, ru or earthquake take the place of the slope's, whose fields then change nothing.

import { h } from "../core/dom.js";
import { slope, tables } from "../core/study.js";
import { at, namesAt } from "../core/tables.js";
import { meanOf } from "../core/units.js";
import { say, term } from "../core/words.js";
import { soilsOnShow } from "../editor/soils.js";

/** @import { Tables } from "../core/types.js" */

/** @param {Tables} condition @param {Tables} own The slope. */
function overridden(condition, own) {
  const { water, loads, ru, kh, pga } = condition;
  const shakes = (kh ?? pga) !== undefined && (own.kh ?? own.pga) !== undefined;
  const isReplaced = {
    water: own.water && (["none", "ground"].includes(water) || at(water, ["line"])),
    loads: own.loads && loads,
    ru: ru !== undefined && soilsOnShow().some((name) => at(tables(), ["soils", name, "ru"]) !== undefined),
    kh: shakes && !(meanOf(kh) >= meanOf(own.kh)),
  };
  return Object.entries(isReplaced).flatMap(([key, is]) => (is ? [term(key)] : []));
}

export function overrideNotes() {
  return namesAt(tables(), ["conditions"]).map((name) => {
    const keys = overridden(at(tables(), ["conditions", name]) ?? {}, slope() ?? {}).join(", ");
    return keys && h("p.caution", {}, say("results.overridden", { name, keys }));
  });
}
