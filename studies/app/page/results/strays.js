// Water, layers and loads that are drawn where they can do nothing, as after a new ground at surveyed elevations.

import { currentSketch } from "../core/answers.js";
import { bullets, button } from "../core/controls.js";
import { h } from "../core/dom.js";
import { draft, redraw } from "../core/state.js";
import { slope, tables } from "../core/study.js";
import { at, isPoint, listAt, namesAt } from "../core/tables.js";
import { say, term } from "../core/words.js";
import { level } from "../drawing/lines.js";

/** @import { Point, Shape } from "../core/types.js" */
/** @typedef {NonNullable<Shape["given"]>} Given */

const DEEPEST = 2; // reliefs under the lowest ground, where a firm base is by default
/** @type {Set<string>} */
const meant = new Set();

/** @param {Point[]} line @param {Given} given */
function isOutside(line, { ground, bottom }) {
  const [heights, own] = [ground, line].map((points) => points.map(([, y]) => y));
  const [low, high] = [Math.min(...heights), Math.max(...heights)];
  // A firm base can have been left behind too, so it is not trusted to lie deeper.
  const floor = Math.max(bottom, low - DEEPEST * (high - low));
  const rising = [...line].sort((a, b) => a[0] - b[0]);
  const isAbove = ground.every(([x, y]) => level(rising, x) > y);
  const isBeside = rising[0][0] >= ground[ground.length - 1][0] || rising[rising.length - 1][0] <= ground[0][0];
  return isAbove || isBeside || Math.max(...own) < floor;
}

/** @param {Shape} shape @param {Given} given */
function strays({ loads }, given) {
  const ofConditions = namesAt(tables(), ["conditions"]).map((name) => ({
    name: `${term("water")} (${name})`,
    points: listAt(tables(), ["conditions", name, "water", "line"]),
  }));
  const tops = listAt(slope(), ["layers"]).map((layer, index) => ({
    name: say("shape.top_of", { number: index + 1 }),
    points: listAt(layer, ["top"]),
  }));
  const lines = [{ name: term("water"), points: listAt(slope(), ["water", "line"]) }, ...ofConditions, ...tops];
  const outside = lines.filter(({ points }) => points.length > 0 && points.every(isPoint) && isOutside(points, given));
  const [left, right] = [given.ground[0][0], given.ground[given.ground.length - 1][0]];
  const isLoadOff = loads.some((span) => Math.max(...span) <= left || Math.min(...span) >= right);
  return [...outside.map((own) => own.name), ...(isLoadOff ? [term("loads")] : [])];
}

/** It stands in the verdict's place until they are moved, or the user says that they are meant. */
export function straysBox() {
  const shape = currentSketch()?.shape;
  if (!shape?.given) return null;
  const names = strays(shape, shape.given);
  const key = JSON.stringify([draft().id, draft().part, shape.given, names]);
  if (names.length === 0 || meant.has(key)) return null;
  const confirm = () => {
    meant.add(key);
    redraw();
  };
  const content = [h("strong", {}, say("results.strays")), bullets(names), button(say("results.meant"), confirm)];
  return h("section.verdict.fails", { id: "strays", key: "strays", role: "alert" }, content);
}

/** A load that a dragged crest has passed may now hold the slope up. */
export function lowLoadNote() {
  const shape = currentSketch()?.shape;
  if (!shape || at(slope(), ["surface"]) === "infinite") return null;
  const [[toe], [crest]] = shape.face;
  const isBeforeCrest = (/** @type {number} */ x) => (crest - x) * (crest - toe) > 0;
  return shape.loads.some((span) => span.every(isBeforeCrest)) && h("p.caution", {}, say("results.low_load"));
}
