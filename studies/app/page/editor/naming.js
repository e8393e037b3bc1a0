// Adding, renaming and deleting slopes and soils, with whatever refers to them by name.

import { append, at, drop, freeName, isTable, listAt, namesAt, put, putList, tablesAt } from "../core/tables.js";
import { say } from "../core/words.js";
import { blankSlope, exampleSoil } from "./templates.js";

/** @import { Path, Tables } from "../core/types.js" */

const ON_A_SLOPE = ["walls", "houses", "roads"];

/** Each key that names a soil. @param {Tables} study @returns {Path[]} */
export function soilKeys(study) {
  const ofSlopes = tablesAt(study, ["slopes"]).flatMap((slope, index) => [
    ["slopes", index, "soil"],
    ...listAt(slope, ["layers"]).map((_, layer) => ["slopes", index, "layers", layer, "soil"]),
  ]);
  const ofWalls = listAt(study, ["walls"]).flatMap((_, index) =>
    ["backfill", "foundation"].map((key) => ["walls", index, key]),
  );
  const zones = namesAt(study, ["terrain", "soil", "zones"]).map((name) => ["terrain", "soil", "zones", name]);
  const ofMap = [
    ["terrain", "soil"],
    ["terrain", "soil", "elsewhere"],
    ...zones,
    ...zones.map((own) => [...own, "soil"]),
  ];
  return [...ofSlopes, ...ofWalls, ...ofMap].filter((path) => typeof at(study, path) === "string");
}

/** @param {Tables} study @param {string} old @param {string} name @returns {Tables} */
export function withSoilRenamed(study, old, name) {
  const soils = Object.entries(study.soils).map(([key, soil]) => [key === old ? name : key, soil]);
  const uses = soilKeys(study).filter((path) => at(study, path) === old);
  return uses.reduce((own, path) => put(own, path, name), put(study, ["soils"], Object.fromEntries(soils)));
}

/** Under a name that is free. @param {Tables} study @param {string} wanted @param {Tables} soil */
export function withSoil(study, wanted = say("soils.example"), soil = exampleSoil()) {
  const name = freeName(wanted, namesAt(study, ["soils"]));
  return { name, study: /** @type {Tables} */ (put(study, ["soils", name], soil)) };
}

/** @param {Tables} study @param {string} wanted */
export function freeSlopeName(study, wanted) {
  const taken = tablesAt(study, ["slopes"]).map((own) => own.name);
  return freeName(wanted, taken);
}

/** With a soil of its own. @param {Tables} given */
export function withNewSlope(given) {
  const { name, study } = withSoil(given);
  return append(study, ["slopes"], blankSlope(freeSlopeName(study, say("shape.new_slope")), name));
}

/** @param {Tables} study @param {number} index @param {string} name */
export function withSlopeRenamed(study, index, name) {
  const old = study.slopes[index].name;
  let changed = put(study, ["slopes", index, "name"], name);
  for (const key of ON_A_SLOPE) {
    for (const [count, item] of tablesAt(study, [key]).entries()) {
      if (old !== undefined && item.slope === old) changed = put(changed, [key, count, "slope"], name);
    }
  }
  return changed;
}

/** Its wall and its houses go with it. @param {Tables} study @param {number} index */
export function withoutSlope(study, index) {
  const { name } = study.slopes[index];
  const stays = (/** @type {unknown} */ item) => !isTable(item) || item.slope === undefined || item.slope !== name;
  const lists = ON_A_SLOPE.filter((key) => Array.isArray(study[key]));
  return lists.reduce((own, key) => putList(own, [key], study[key].filter(stays)), drop(study, ["slopes", index]));
}

/** From the top. @param {Tables} slope @returns {Tables[]} */
export function layersOf(slope) {
  return "layers" in slope ? tablesAt(slope, ["layers"]) : [{ soil: slope.soil }];
}

/** @param {Tables} study */
export function soilOptions(study) {
  return namesAt(study, ["soils"]).map((name) => [name, name]);
}
