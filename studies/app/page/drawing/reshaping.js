// When the ground changes, what stands on it either follows or is said to have stayed.

import { tidy } from "../core/numbers.js";
import { set, state } from "../core/state.js";
import { partPath } from "../core/study.js";
import { at, listAt, namesAt, put, tablesAt } from "../core/tables.js";
import { say, term } from "../core/words.js";
import { rounded } from "./lines.js";

/** @import { Path, Tables } from "../core/types.js" */

const NEAR = 0.001; // m

/** The x of the crest of a slope of height and angle, or NaN. @param {Tables} slope */
function crestOf({ height, angle }) {
  const isPlain = [height, angle].every(Number.isFinite) && height > 0 && angle >= 0.5 && angle <= 90;
  return isPlain ? height / Math.tan((angle * Math.PI) / 180) : NaN;
}

/** The keys that hold the x of each load and house, and of a stated crest. @param {Tables} study @returns {Path[][]} */
function standing(study) {
  const [path, slope] = [partPath(), at(study, partPath())];
  const loads = listAt(slope, ["loads"]).map((_, index) =>
    ["from", "to", "at"].map((key) => [...path, "loads", index, key]),
  );
  const houses = tablesAt(study, ["houses"]).flatMap((house, index) =>
    house.slope === slope.name ? [[["houses", index, "x"]]] : [],
  );
  const things = [...loads, ...houses, [[...path, "crest"]]];
  return things.map((keys) => keys.filter((key) => at(study, key) !== undefined)).filter((keys) => keys.length > 0);
}

/** @param {Tables} study @param {Path[][]} unmoved */
function tellWhatStayed(study, unmoved) {
  const slope = at(study, partPath());
  const inCondition = (/** @type {Path} */ keys) =>
    namesAt(study, ["conditions"]).some((name) => at(study, ["conditions", name, ...keys]));
  const placed = {
    water: at(slope, ["water", "line"]) || inCondition(["water", "line"]),
    layers: tablesAt(slope, ["layers"]).some((layer) => layer.top),
    bottom: slope.bottom !== undefined,
    loads: unmoved.some(([key]) => key.includes("loads")) || inCondition(["loads"]),
    houses: unmoved.some(([key]) => key.includes("houses")),
    reinforcement: tablesAt(slope, ["reinforcement"]).some((nail) => nail.head),
    piles: slope.piles,
  };
  const names = Object.entries(placed).flatMap(([key, isPlaced]) => (isPlaced ? [term(key)] : []));
  if (names.length > 0) set({ notice: say("shape.stayed", { names: names.join(", ") }) });
}

/** For a whole new ground, in which nothing tells where the old places are. @param {Tables} study */
export function tellThatAllStayed(study) {
  tellWhatStayed(study, standing(study));
}

/**
 * What is behind the crest keeps its distance from it, and what is on the face its share of the way up.
 * @param {Tables} before @param {Tables} after With another height or angle.
 */
export function withCrestFollowed(before, after) {
  if (!("height" in at(after, partPath()) && "angle" in at(after, partPath()))) return after;
  // After an empty or a faulty entry, things still stand by the crest that was last drawn.
  const drawn = state.answers.sketch?.shape.given?.ground[2]?.[0] ?? NaN;
  const from = crestOf(at(before, partPath())) || drawn;
  const shift = crestOf(at(after, partPath())) - from;
  const unmoved = [];
  let study = after;
  for (const keys of standing(after)) {
    const xs = keys.map((key) => at(after, key));
    if (![shift, ...xs].every(Number.isFinite)) {
      unmoved.push(keys);
      continue;
    }
    const far = Math.max(...xs);
    const share = far >= from - NEAR ? 1 : Math.max(far, 0) / Math.max(from, NEAR);
    const step = rounded(share * shift, NEAR);
    study = keys.reduce((own, key, index) => put(own, key, tidy(xs[index] + step)), study);
  }
  tellWhatStayed(study, unmoved);
  return study;
}
