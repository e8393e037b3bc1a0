// Numbers as people type and read them. Either decimal mark is accepted in either language.

import { state } from "./state.js";
import { say } from "./words.js";

/** @import { Point } from "./types.js" */

const NUMBER = /^([-+−]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?)\s*([^\d.,\s].*)?$/i;

const NOT_METRES = /(?<![a-z])(?:[cdkm]m|ft|feet|foot|kaki|inch(?:es)?|(?:centi|senti|mill?i|kilo)met[a-z]+)(?![a-z])/i;

/** What the user must put right before it can go into the study. */
export class Mistyped extends Error {}

/** With the language's decimal mark. @param {string} text */
export function localised(text) {
  return text.replace(/(\d)[.,](\d)/g, state.lang === "id" ? "$1,$2" : "$1.$2");
}

/** Without the noise of binary fractions. @param {number} number */
export function tidy(number) {
  return Number(number.toPrecision(12));
}

/** @param {unknown} value */
export function shown(value) {
  if (typeof value === "number") return localised(String(tidy(value)));
  return typeof value === "string" && NUMBER.test(value) ? localised(value) : String(value ?? "");
}

/** A number and any unit, or null for other text. @param {string} text */
export function split(text) {
  const match = NUMBER.exec(text.trim());
  return match && { number: Number(match[1].replace(",", ".").replace("−", "-")), unit: match[2] ?? "" };
}

/**
 * A number, or text for the server to judge, such as "0.2 kg/cm2". Nothing typed gives undefined.
 * @param {string} text
 */
export function typed(text) {
  const thousands = state.lang === "id" ? /^[-+]?[1-9]\d{0,2}\.\d{3}(?!\d)/ : /^[-+]?[1-9]\d{0,2},\d{3}(?!\d)/;
  const doubtful = thousands.exec(text.trim())?.[0];
  if (doubtful) {
    const readings = { text: doubtful, small: localised(doubtful), large: doubtful.replace(/[.,]/, "") };
    throw new Mistyped(say("field.doubtful", readings));
  }
  const found = split(text);
  if (!found) return text.trim() || undefined;
  if (!Number.isFinite(found.number)) return text.trim();
  return found.unit ? `${found.number} ${found.unit}` : found.number;
}

/**
 * Two columns from a spreadsheet, or a pair on each line. A first line of headers is passed over, if in metres.
 * @param {string} text @returns {Point[]}
 */
export function pastedPoints(text) {
  /** @type {Point[]} */
  const points = [];
  const unit = NOT_METRES.exec(text.trim().split("\n")[0])?.[0];
  if (unit) throw new Mistyped(say("field.not_metres", { unit }));
  for (const [index, line] of text.trim().split("\n").entries()) {
    if (!line.trim() || (index === 0 && !/\d/.test(line))) continue;
    const cells = line.trim().split(/,?[\s;]+/);
    const pair = (cells.length === 1 ? cells[0].split(",") : cells).map(typed);
    const [x, y] = pair;
    if (pair.length !== 2 || typeof x !== "number" || typeof y !== "number") {
      throw new Mistyped(say("field.not_a_pair", { line: index + 1, text: line.slice(0, 40) }));
    }
    points.push([x, y]);
  }
  if (points.length < 2) throw new Mistyped(say("field.too_few_points"));
  return points;
}
