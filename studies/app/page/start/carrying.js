// What a new soil or slope takes over from the old one. A file says nothing of these, and to drop them flatters it.

import { at, isTable, namesAt, putKeys } from "../core/tables.js";
import { meanOf } from "../core/units.js";
import { say, term } from "../core/words.js";
import { madeUpKeys } from "../editor/templates.js";

/** @import { Tables } from "../core/types.js" */

const OF_WATER = ["ru", "ks", "retention", "suction", "moisture_deficit"];
const OF_THE_SITE = ["kh", "pga", "kv", "crack", "model_factor"];
const NOT_MISSED = ["name", "source", "lab", "ground", "height", "angle", "soil"];

/** @param {string} word @param {string[]} keys @param {string} from */
function listed(word, keys, from) {
  return keys.length ? [say(word, { from, keys: [...new Set(keys)].map(term).join(", ") })] : [];
}

/** @param {string} key @param {any} value @param {Tables} soil The new one, which lacks the key. */
function suits(key, value, soil) {
  if (key === "gamma_sat") return !(meanOf(value) < meanOf(soil.gamma));
  if (key === "rho_c_phi") return value > 0 && isTable(soil.c) && isTable(soil.phi);
  return key === "gamma" || OF_WATER.includes(key);
}

/**
 * New layers need not match the old, so each takes from all of them, and first from that with the greatest ru.
 * @param {Tables} given @param {string[]} olds @param {string[]} news Names of soils.
 */
export function withSoilKeysCarried(given, olds, news) {
  const ru = (/** @type {string} */ name) => meanOf(at(given, ["soils", name, "ru"]) ?? 0);
  const wettestFirst = [...new Set(olds)].sort((a, b) => ru(b) - ru(a));
  const notes = [];
  let study = given;
  for (const old of wettestFirst) {
    const ignored = [...NOT_MISSED, ...madeUpKeys(given, old)];
    const keys = namesAt(given, ["soils", old]).filter((key) => !ignored.includes(key));
    const [carried, left] = /** @type {string[][]} */ ([[], []]);
    for (const name of news) {
      const soil = study.soils[name];
      const lacking = keys.filter((key) => !(key in soil));
      const taken = lacking.filter((key) => suits(key, given.soils[old][key], soil));
      study = putKeys(study, ["soils", name], Object.fromEntries(taken.map((key) => [key, given.soils[old][key]])));
      carried.push(...taken);
      left.push(...lacking.filter((key) => !taken.includes(key)));
    }
    notes.push(...listed("read.carried", carried, old), ...listed("read.left", left, old));
  }
  return { study, notes };
}

/** Those that hold on any ground. What has a place on the old ground is left. @param {Tables} old */
export function slopeKeysCarried(old) {
  const isCarried = (/** @type {string} */ key) => {
    if (key === "water") return at(old, ["water", "depth"]) !== undefined;
    if (key === "surface") return ["composite", "noncircular"].includes(old.surface);
    return OF_THE_SITE.includes(key);
  };
  const isMissed = (/** @type {string} */ key) =>
    key === "layers" ? old.layers.length > 1 : !NOT_MISSED.includes(key);
  const carried = Object.keys(old).filter(isCarried);
  const left = Object.keys(old).filter((key) => isMissed(key) && !isCarried(key));
  return {
    keys: Object.fromEntries(carried.map((key) => [key, old[key]])),
    notes: [...listed("read.carried", carried, old.name), ...listed("read.left", left, old.name)],
  };
}
