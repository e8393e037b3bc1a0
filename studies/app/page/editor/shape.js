// The tab for a slope's ground, layers and water.

import { currentSketch } from "../core/answers.js";
import { button, hint } from "../core/controls.js";
import { h } from "../core/dom.js";
import { Mistyped, shown, typed } from "../core/numbers.js";
import { draft } from "../core/state.js";
import { edit, partPath, slope, tables } from "../core/study.js";
import { at, isTable, put, putKeys, tablesAt } from "../core/tables.js";
import { say, term } from "../core/words.js";
import { rounded, withDrawnGround } from "../drawing/lines.js";
import { withCrestFollowed } from "../drawing/reshaping.js";
import { card, choiceField, field, input, nameField, numberField, row } from "./fields.js";
import { layersOf, soilOptions, withSlopeRenamed, withSoil, withoutSlope } from "./naming.js";
import { pasteButton, pointsTable } from "./points.js";
import { wallCard } from "./wall.js";

/** @import { Path, Point, Shape, Tables } from "../core/types.js" */

const FEW_POINTS = 12; // A line of more is too tedious to drag.

/** @param {...(string | number)} keys @returns {Path} */
const inSlope = (...keys) => [...partPath(), ...keys];

/**
 * A button whose change starts from the slope as the server last drew it, and so waits for that.
 * @param {string} label @param {(given: NonNullable<Shape["given"]>, shape: Shape) => Tables} change
 */
export function shapeButton(label, change) {
  const sketch = currentSketch();
  const [shape, given] = [sketch?.shape, sketch?.shape.given];
  const isReady = given && shape && !sketch?.sections.length;
  return button(label, () => isReady && edit(change(given, shape)), { key: label, disabled: !isReady });
}

/** @param {Tables} own */
function slopeCard(own) {
  const { index } = draft().part;
  const rename = (/** @type {string} */ name) => {
    const isTaken = tablesAt(tables(), ["slopes"]).some((other) => other !== own && other.name === name);
    if (!name || isTaken) throw new Mistyped(say("field.name_taken"));
    edit(withSlopeRenamed(tables(), index, name));
  };
  const surfaces = ["", "composite", "noncircular"].map((key) => [key, term(key || "circular")]);
  const ofSection = [choiceField(inSlope("surface"), surfaces), numberField(inSlope("bottom"), "m")];
  const remove = tables().slopes.length > 1 ? () => edit(withoutSlope(tables(), index)) : null;
  const fields = row(
    nameField(inSlope("name"), rename),
    own.surface !== "infinite" && ofSection,
    nameField(inSlope("source")),
  );
  return card(partPath(), say("shape.slope"), remove, fields);
}

function infiniteCard() {
  const lengths = ["depth", "water_height"].map((key) => numberField(inSlope(key), "m"));
  const fields = row(numberField(inSlope("angle"), "°"), lengths, choiceField(inSlope("soil"), soilOptions(tables())));
  return card(["infinite"], term("infinite"), null, fields);
}

/** @param {string} key @param {string} unit */
function faceField(key, unit) {
  const path = inSlope(key);
  const take = (/** @type {string} */ text) => edit(withCrestFollowed(tables(), put(tables(), path, typed(text))));
  return field(path, `${term(key)} (${unit})`, input(path, shown(at(tables(), path)), take));
}

/** @param {Tables} own */
function groundCard({ ground }) {
  if (Array.isArray(ground))
    return card(["ground"], term("ground"), null, pointsTable(inSlope("ground"), term("ground")));
  const write = (/** @type {Point[]} */ points) =>
    putKeys(tables(), partPath(), { height: undefined, angle: undefined, ground: points });
  const source = ground
    ? hint(say("shape.from_file", { name: isTable(ground) ? ground.file : ground }))
    : row(faceField("height", "m"), faceField("angle", "°"));
  const asPoints = shapeButton(say("shape.as_points"), (given) => withDrawnGround(tables(), partPath(), given));
  return card(["ground"], term("ground"), null, source, h("div.buttons", {}, asPoints, pasteButton([], write)));
}

/** @param {Tables} study @param {Tables[]} layers */
function withLayers(study, layers) {
  return putKeys(study, partPath(), { soil: undefined, layers });
}

/** The layer above takes its place. @param {Tables[]} layers @param {number} index */
function withoutLayer(layers, index) {
  const [above, gone] = [layers[index - 1], layers[index]];
  const thickness = above.thickness + gone.thickness;
  const kept = put(layers, [index - 1, "thickness"], Number.isFinite(thickness) ? rounded(thickness, 1e-6) : undefined);
  return withLayers(tables(), put(kept, [index], undefined));
}

/** @param {Tables} own @param {number} index */
function layerCard(own, index) {
  const [layers, path] = [layersOf(own), inSlope("layers", index)];
  const { top, thickness } = layers[index];
  const follows = index > 0 && !top;
  const asPoints = () =>
    shapeButton(say("shape.as_points"), (given) => {
      const free = put(tables(), inSlope("layers", index - 1, "thickness"), undefined);
      return put(free, [...path, "top"], given.tops[index - 1]);
    });
  const hasThickness = thickness !== undefined || (layers[index + 1] && !layers[index + 1].top);
  return card(
    path,
    say("shape.layer", { number: index + 1 }),
    index > 0 ? () => edit(withoutLayer(layers, index)) : null,
    row(
      choiceField("layers" in own ? [...path, "soil"] : inSlope("soil"), soilOptions(tables())),
      hasThickness && numberField([...path, "thickness"], "m"),
    ),
    follows && [hint(say("shape.follows")), asPoints()],
    index > 0 && top && pointsTable([...path, "top"], say("shape.top_of", { number: index + 1 })),
  );
}

/** Level, beneath the lowest that there is. @param {Tables} own */
function addLayerButton(own) {
  return shapeButton(`+ ${say("shape.add_layer")}`, ({ ground, tops }, { face: [toe, crest] }) => {
    const { name, study } = withSoil(tables());
    const height = Math.max(Math.abs(crest[1] - toe[1]), 1);
    const lowest = Math.min(...(tops.at(-1) ?? [crest]).map(([, y]) => y));
    const top = [ground[0], ground[ground.length - 1]].map(([x]) => [x, rounded(lowest - 0.4 * height)]);
    const upper = put(layersOf(own), [tops.length, "thickness"], undefined);
    return withLayers(study, [...upper, { soil: name, top }]);
  });
}

/** @param {Tables} own */
function waterCard({ water }) {
  const path = inSlope("water");
  const asPoints = shapeButton(say("shape.as_points"), (given) =>
    putKeys(tables(), path, { depth: undefined, line: given.water }),
  );
  const content = water.line
    ? pointsTable([...path, "line"], term("water"))
    : [row(numberField([...path, "depth"], "m")), asPoints];
  return card(path, term("water"), () => edit(put(tables(), path, undefined)), hint(say("shape.water_acts")), content);
}

function addWaterButton() {
  return shapeButton(`+ ${term("water")}`, ({ ground }, { face: [toe, crest] }) => {
    const depth = 0.3 * Math.max(Math.abs(crest[1] - toe[1]), 1);
    const line = ground.map(([x, y]) => [x, rounded(y - depth)]);
    return put(tables(), inSlope("water"), line.length > FEW_POINTS ? { depth: rounded(depth) } : { line });
  });
}

export function shapeTab() {
  const own = slope();
  if (!own) return draft().part.kind === "walls" ? wallCard(partPath()) : hint(say("shape.no_slope"));
  if (own.surface === "infinite") return h("div.cards", {}, slopeCard(own), infiniteCard());
  const layers = layersOf(own).map((_, index) => layerCard(own, index));
  return [
    h("div.buttons", {}, addLayerButton(own), !own.water && addWaterButton()),
    h("div.cards", {}, groundCard(own), own.water && waterCard(own), layers, slopeCard(own)),
  ];
}
