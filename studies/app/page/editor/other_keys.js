// The keys that bear on the slope on show and have no field. They are analysed all the same, so the user is told.

import { partPath, slope, tables, wallPath } from "../core/study.js";
import { at, isTable, namesAt, tablesAt } from "../core/tables.js";
import { soilsOnShow } from "./soils.js";

/** @import { Path } from "../core/types.js" */

const keys = (/** @type {string} */ text) => text.split(" ");
const WITH_A_FIELD = {
  study: keys("format title notes remarks analysis soils conditions slopes walls houses terrain"),
  analysis: keys("methods required_fs max_pf"),
  slope: keys(
    "name source height angle ground bottom soil layers water loads reinforcement surface depth water_height",
  ),
  water: keys("line depth"),
  load: keys("from to q road_class at p"),
  nail: keys("head tail length inclination every spacing strength plate bond"),
  wall: keys("name slope courses at surcharge embedment gamma backfill foundation drained"),
  house: keys("name slope position distance x occupants"),
  soil: keys("c phi gamma gamma_dry gamma_sat ru retention ks source"),
  condition: keys("required_fs kh annual_probability"),
};
const LONGEST_VALUE = 30;

/** A table in place of a number or a word has more in it than one field shows. @param {string} key @param {unknown} value */
function isPartlyShown(key, value) {
  return (
    isTable(value) && !keys("analysis soils conditions terrain water c phi gamma gamma_dry gamma_sat").includes(key)
  );
}

/** @param {Path} path @param {string[]} known */
function others(path, known) {
  const isOther = (/** @type {string} */ key) =>
    !known.includes(key) || isPartlyShown(key, at(tables(), [...path, key]));
  const names = namesAt(tables(), path).filter(isOther);
  const owner = path.slice(path[0] === "slopes" ? 2 : 0).map((step) => (typeof step === "number" ? step + 1 : step));
  return names.map((key) => {
    const value = at(tables(), [...path, key]);
    const written = typeof value === "object" ? "…" : JSON.stringify(value).slice(0, LONGEST_VALUE);
    return `${[...owner, key].join(".")} = ${written}`;
  });
}

export function otherKeys() {
  const [own, wall] = [slope(), wallPath()];
  const each = (/** @type {Path} */ list, /** @type {string[]} */ known) =>
    tablesAt(tables(), list).flatMap((item, index) =>
      list[0] !== "houses" || item.slope === own?.name ? others([...list, index], known) : [],
    );
  const ofSlope = () => [
    ...others(partPath(), WITH_A_FIELD.slope),
    ...others([...partPath(), "water"], WITH_A_FIELD.water),
    ...each([...partPath(), "loads"], WITH_A_FIELD.load),
    ...each([...partPath(), "reinforcement"], WITH_A_FIELD.nail),
    ...each(["houses"], WITH_A_FIELD.house),
  ];
  return [
    ...(own ? ofSlope() : []),
    ...(wall ? others(wall, WITH_A_FIELD.wall) : []),
    ...soilsOnShow().flatMap((name) => others(["soils", name], WITH_A_FIELD.soil)),
    ...namesAt(tables(), ["conditions"]).flatMap((name) => others(["conditions", name], WITH_A_FIELD.condition)),
    ...others(["analysis"], WITH_A_FIELD.analysis),
    ...others([], WITH_A_FIELD.study),
  ];
}
