// Changes to the lines of a slope. Each takes a study's tables and gives new ones.

import { tidy } from "../core/numbers.js";
import { at, isPoint, listAt, put, putKeys } from "../core/tables.js";

/** @import { Path, Point, Shape, Tables } from "../core/types.js" */

/** The line's height at x. Beyond its ends it runs on level. @param {Point[]} line Left to right. @param {number} x */
export function level(line, x) {
  const after = line.findIndex(([own]) => own >= x);
  if (after <= 0) return line[after === 0 ? 0 : line.length - 1][1];
  const [[x0, y0], [x1, y1]] = [line[after - 1], line[after]];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

/** @param {number} number @param {number} step */
export function rounded(number, step = 0.1) {
  return tidy(Math.round(number / step) * step);
}

/** A slope given by height and angle, as points. Its base and its water stay where they were.
 * @param {Tables} study @param {Path} slope @param {NonNullable<Shape["given"]>} given
 */
export function withDrawnGround(study, slope, given) {
  if (Array.isArray(at(study, [...slope, "ground"]))) return study;
  const bottom = at(study, [...slope, "bottom"]) ?? rounded(given.bottom, 0.001);
  const drawn = putKeys(study, slope, { height: undefined, angle: undefined, ground: given.ground, bottom });
  return withWaterAcross(drawn, slope);
}

/** The water must span the ground, so its ends follow the ground's, level. @param {Tables} study @param {Path} slope */
export function withWaterAcross(study, slope) {
  const path = [...slope, "water", "line"];
  const [ground, water] = [listAt(study, [...slope, "ground"]), listAt(study, path)];
  if (![ground, water].every((line) => line.length > 1 && line.every(isPoint))) return study;
  const xs = ground.map(([x]) => x);
  const line = water[0][0] > water[water.length - 1][0] ? [...water].reverse() : water;
  const [left, right] = [Math.min(...xs), Math.max(...xs)];
  const leftward = line[0][0] > left ? runOn([...line].reverse(), left).reverse() : line;
  const across = leftward[leftward.length - 1][0] < right ? runOn(leftward, right) : leftward;
  return across === line ? study : put(study, path, across);
}

/** Level from its last point to x. A last stretch that is level already is made longer. @param {Point[]} line @param {number} x @returns {Point[]} */
function runOn(line, x) {
  const [[, before], [, y]] = line.slice(-2);
  return [...(before === y ? line.slice(0, -1) : line), [x, y]];
}

/** It stops at its neighbours, since a line cannot double back. @param {Point[]} line @param {number} index @param {Point} to */
export function moved(line, index, [x, y]) {
  const direction = line[line.length - 1][0] >= line[0][0] ? 1 : -1;
  const ends = [line[index - 1]?.[0] ?? -direction * Infinity, line[index + 1]?.[0] ?? direction * Infinity];
  /** @type {Point} */
  const point = [Math.min(Math.max(x, Math.min(...ends)), Math.max(...ends)), y];
  return line.map((own, count) => (count === index ? point : own));
}

/** With a point halfway along the stretch after `index`. @param {Point[]} line @param {number} index */
export function halved(line, index) {
  const [from, to] = [line[index], line[index + 1]];
  const middle = /** @type {Point} */ ([0, 1].map((axis) => rounded((from[axis] + to[axis]) / 2, 0.0001)));
  return [...line.slice(0, index + 1), middle, ...line.slice(index + 1)];
}
