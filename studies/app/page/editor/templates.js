// What a new study, slope or soil starts as. The figures are examples, and the page says so until they are changed.

import { at } from "../core/tables.js";
import { inEveryLanguage, say } from "../core/words.js";

/** @import { Tables } from "../core/types.js" */

/** The scatter that a survey sheet assumes too. */
export const USUAL_COV = { c: 0.3, phi: 0.1, gamma: 0.05 };
const EXAMPLE = { c: 10, phi: 28, gamma: 17, gamma_dry: 14, gamma_sat: 18.5 };

/** @param {string} key @param {number | string} mean */
export function withUsualScatter(key, mean) {
  const family = /** @type {keyof typeof USUAL_COV} */ (key.split("_")[0]);
  return { mean, cov: USUAL_COV[family], assumed: true };
}

export function exampleSoil() {
  return Object.fromEntries(Object.entries(EXAMPLE).map(([key, mean]) => [key, withUsualScatter(key, mean)]));
}

/**
 * The properties that are still the example's. A new name does not make them true, but a stated source does.
 * @param {Tables} study @param {string} name
 */
export function madeUpKeys(study, name) {
  const same = Object.entries(EXAMPLE).filter(([key, mean]) => at(study, ["soils", name, key, "mean"]) === mean);
  const isUnnamed = inEveryLanguage("soils.example").some((own) => name.startsWith(own));
  const soil = at(study, ["soils", name]);
  const hasItsKeys = Object.keys(EXAMPLE).every((key) => at(soil, [key]) !== undefined);
  const keys = same.map(([key]) => key);
  if (isUnnamed || keys.length === Object.keys(EXAMPLE).length) return keys;
  return hasItsKeys && !soil.source ? keys.filter((key) => soil[key].assumed) : [];
}

/** @param {Tables} study @param {string} name */
export function isUntouchedExample(study, name) {
  return madeUpKeys(study, name).length === Object.keys(EXAMPLE).length;
}

/** @param {string} name @param {string} soil */
export function blankSlope(name, soil) {
  // prettier-ignore
  const [ground, line] = [[[0, 0], [14, 0], [24, 8], [42, 8]], [[0, -1.5], [14, -1.5], [42, 4]]];
  return { name, ground, layers: [{ soil }], water: { line } };
}

export function usualConditions() {
  return { dry: {}, wet: {}, saturated: {} };
}

/** @returns {Tables} */
export function blankStudy() {
  const soil = say("soils.example");
  return {
    format: 1,
    title: say("start.new_title"),
    soils: { [soil]: exampleSoil() },
    conditions: usualConditions(),
    slopes: [blankSlope("A", soil)],
  };
}
