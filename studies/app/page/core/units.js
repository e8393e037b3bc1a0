// The units that the page offers for a soil.

import { split } from "./numbers.js";
import { isTable } from "./tables.js";

const G = 9.80665;
/** In the study's own units. @type {Record<string, number>} */
const SIZES = { "": 1, kPa: 1, "kg/cm2": 10 * G, "t/m2": G, "kN/m3": 1, "g/cm3": G, "t/m3": G, "kg/m3": G / 1000 };

/** The same quantity in another unit, or NaN. @param {number} number @param {string} from @param {string} to */
export function converted(number, from, to) {
  return Number(((number * SIZES[from]) / SIZES[to]).toPrecision(6));
}

/** Of a value as a study writes it, in the study's own unit, or NaN. @param {unknown} value */
export function meanOf(value) {
  const found = split(String(isTable(value) ? value.mean : value));
  return found ? converted(found.number, found.unit, "") : NaN;
}
