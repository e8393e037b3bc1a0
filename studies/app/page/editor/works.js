// The tab for what stands on a slope or is put in it: loads, houses, a wall and nails.

import { hint } from "../core/controls.js";
import { h } from "../core/dom.js";
import { set } from "../core/state.js";
import { edit, partPath, slope, tables, wallPath } from "../core/study.js";
import { append, at, drop, freeName, namesAt, put, tablesAt } from "../core/tables.js";
import { say, term } from "../core/words.js";
import { rounded } from "../drawing/lines.js";
import { card, choiceField, nameField, numberField, row } from "./fields.js";
import { shapeButton } from "./shape.js";
import { usualConditions } from "./templates.js";
import { wallCard, withWall } from "./wall.js";

/** @import { Path, Shape, Tables } from "../core/types.js" */

const MOST_HOUSES = 30;

/** `side` is 1 if the face rises to the right. @param {Shape} shape */
function faceOf({ face: [toe, crest], ground }) {
  const within = (/** @type {number} */ x) =>
    rounded(Math.min(Math.max(x, ground[0][0]), ground[ground.length - 1][0]));
  return { toe, crest, within, side: Math.sign(crest[0] - toe[0]) || 1, height: Math.abs(crest[1] - toe[1]) };
}

/** @param {Shape} shape */
function withLoad(shape) {
  const { crest, side, within } = faceOf(shape);
  const [from, to] = [1, 6].map((own) => within(crest[0] + side * own)).sort((a, b) => a - b);
  return append(tables(), [...partPath(), "loads"], { from, to, q: 12 });
}

/** @param {Shape} shape */
function withNails(shape) {
  const length = Math.max(Math.round(faceOf(shape).height), 3);
  const bond = { mean: 10, cov: 0.3, assumed: true }; // As `lereng design` assumes, with the strength and the plate.
  const nails = { length, inclination: 15, every: 1.5, spacing: 1.5, strength: 115, plate: 50, bond };
  return append(tables(), [...partPath(), "reinforcement"], nails);
}

/** Risk needs years. With none, it takes a survey sheet's safe guess, and says so. @param {Tables} study */
function withYears(study) {
  const names = namesAt(study, ["conditions"]);
  if (study.rain || names.some((name) => at(study, ["conditions", name, "annual_probability"]))) return study;
  set({ notice: say("works.saturated_each_year") });
  const saturated = names.find((name) => ["saturated", "jenuh"].includes(name)) ?? "saturated";
  const conditioned = names.length ? study : put(study, ["conditions"], usualConditions());
  return put(conditioned, ["conditions", saturated, "annual_probability"], 1);
}

/** @param {Tables} own @param {Shape} shape */
function withHouse(own, shape) {
  const { toe, side, within } = faceOf(shape);
  const taken = tablesAt(tables(), ["houses"]).map((house) => house.name);
  const x = within(toe[0] - side * 4 * (1 + shape.houses.length));
  const house = { name: freeName(say("works.house"), taken), slope: own.name, x, occupants: 4 };
  return append(withYears(tables()), ["houses"], house);
}

/** @param {Path} path @param {Record<string, string>} units By key. */
function fields(path, units) {
  return Object.entries(units).map(([key, unit]) => numberField([...path, key], unit));
}

/** @param {Tables} load @param {number} index */
function loadCard(load, index) {
  const path = [...partPath(), "loads", index];
  const classes = ["I", "II", "III"].map((own) => [own, own]);
  const size = load.road_class ? choiceField([...path, "road_class"], classes) : fields(path, { q: "kPa" });
  const content =
    "at" in load ? row(fields(path, { at: "m", p: "kN/m" })) : row(fields(path, { from: "m", to: "m" }), size);
  return card(path, say("works.load", { number: index + 1 }), () => edit(drop(tables(), path)), content);
}

/** @param {Tables} nail @param {number} index */
function nailCard(nail, index) {
  const path = [...partPath(), "reinforcement", index];
  const end = (/** @type {string} */ key) =>
    ["x", "y"].map((axis, at) => numberField([...path, key, at], "m", { label: `${term(key)}, ${axis}` }));
  const place = nail.head
    ? [...end("head"), ...end("tail")]
    : fields(path, { length: "m", inclination: "°", every: "m" });
  const content = row(place, fields(path, { spacing: "m", strength: "kN", plate: "kN", bond: "kN/m" }));
  const remove = () => edit(drop(tables(), path));
  return card(path, say("works.nail", { number: index + 1 }), remove, content, hint(say("works.prove_nails")));
}

/** @param {Tables} house @param {number} index */
function houseCard(house, index) {
  const path = ["houses", index];
  const sides = ["above", "below"].map((key) => [key, term(key)]);
  const place = house.position
    ? [choiceField([...path, "position"], sides), ...fields(path, { distance: "m" })]
    : fields(path, { x: "m" });
  const content = row(nameField([...path, "name"]), place, fields(path, { occupants: "" }));
  return card(path, say("works.house"), () => edit(drop(tables(), path)), content);
}

export function worksTab() {
  const [own, wall] = [slope(), wallPath()];
  if (!own || own.surface === "infinite") return hint(say("works.only_sections"));
  const hasHouseFile = tables().houses !== undefined && !Array.isArray(tables().houses);
  const houses = [...tablesAt(tables(), ["houses"]).entries()].filter(([, house]) => house.slope === own.name);
  const cards = [
    ...(wall ? [wallCard(wall)] : []),
    ...tablesAt(own, ["reinforcement"]).map(nailCard),
    ...tablesAt(own, ["loads"]).map(loadCard),
    ...houses.slice(0, MOST_HOUSES).map(([index, house]) => houseCard(house, index)),
  ];
  return [
    h(
      "div.buttons",
      {},
      shapeButton(`+ ${say("works.add_load")}`, (_, shape) => withLoad(shape)),
      !hasHouseFile && shapeButton(`+ ${say("works.house")}`, (_, shape) => withHouse(own, shape)),
      !wall && shapeButton(`+ ${say("works.wall")}`, (_, shape) => withWall(own, faceOf(shape).height)),
      shapeButton(`+ ${say("works.add_nails")}`, (_, shape) => withNails(shape)),
    ),
    hasHouseFile && hint(say("works.houses_in_file")),
    houses.length > MOST_HOUSES && hint(say("works.more_houses", { count: houses.length - MOST_HOUSES })),
    cards.length ? h("div.cards", {}, cards) : hint(say("works.none")),
  ];
}
