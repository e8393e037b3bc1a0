// What can be dragged, and what each drag does to the study.

import { currentSketch } from "../core/answers.js";
import { tidy } from "../core/numbers.js";
import { partPath, tables, wallPath } from "../core/study.js";
import { at, drop, isPoint, listAt, put, putKeys, tablesAt } from "../core/tables.js";
import { say, term } from "../core/words.js";
import { halved, level, moved, rounded, withDrawnGround, withWaterAcross } from "./lines.js";
import { withCrestFollowed } from "./reshaping.js";

/** @import { Path, Point, Shape, Tables } from "../core/types.js" */

/**
 * `move` and `remove` give the tables that would result. `split` gives the handle of a new point after this one.
 * @typedef {object} Handle
 * @property {string} id
 * @property {string} kind
 * @property {string} label
 * @property {Point} at
 * @property {(to: Point) => Tables} move
 * @property {() => Tables} [remove]
 * @property {{ at: Point, next: Point, handle: () => Handle }} [split]
 * @typedef {{ id: string, kind: string, label: string, points: Point[], write: (line: Point[]) => Tables }} Line
 */

const LEAST = 0.1; // m of a height or a thickness
const PLAIN_CREST = "ground-2"; // among the four points of a slope given by height and angle

/** The slope's lines that are made of points. @param {Tables} slope @param {Shape | undefined} shape @returns {Line[]} */
export function linesOf(slope, shape) {
  const [study, path] = [tables(), partPath()];
  const line = (/** @type {string} */ kind, /** @type {string} */ label, /** @type {Path} */ keys) => ({
    id: keys.join("-"),
    kind,
    label,
    points: listAt(slope, keys),
    write: (/** @type {Point[]} */ points) => withWaterAcross(put(study, [...path, ...keys], points), path),
  });
  const ground = line("ground", term("ground"), ["ground"]);
  // The points of a plain slope or a survey file are known from the server, and only from its latest answer.
  const given = shape === currentSketch()?.shape && !currentSketch()?.sections.length && shape?.given;
  if (given && !Array.isArray(slope.ground) && slope.surface !== "infinite") {
    const drawn = withDrawnGround(study, path, given);
    ground.points = given.ground;
    ground.write = (points) => withWaterAcross(put(drawn, [...path, "ground"], points), path);
  }
  const tops = listAt(slope, ["layers"]).map((_, index) =>
    line("layer", say("shape.top_of", { number: index + 1 }), ["layers", index, "top"]),
  );
  const all = [line("water", term("water"), ["water", "line"]), ...tops.slice(1), ground];
  return all.filter(({ points }) => points.length > 1 && points.every(isPoint));
}

/** @param {Line} line @param {number} index @returns {Handle} */
function pointHandle(line, index) {
  const { points, write } = line;
  const [[x, y], next] = [points[index], points[index + 1]];
  const isHeld = line.kind === "water" && (index === 0 || !next); // The water spans the ground.
  const added = () => pointHandle({ ...line, points: halved(points, index) }, index + 1);
  return {
    id: `${line.id}-${index}`,
    kind: line.kind,
    label: say("draw.point", { line: line.label, number: index + 1 }),
    at: points[index],
    move: (to) => write(moved(points, index, isHeld ? [x, to[1]] : to)),
    remove: points.length > 2 ? () => write(points.filter((_, own) => own !== index)) : undefined,
    split: next && { at: [(x + next[0]) / 2, (y + next[1]) / 2], next, handle: added },
  };
}

/** It keeps the slope one of height and angle. @param {Tables} slope @returns {Handle[]} */
function crestHandle({ height, angle, surface }) {
  if (!Number.isFinite(height) || !(angle > 0) || surface === "infinite") return [];
  const [study, path] = [tables(), partPath()];
  const move = (/** @type {Point} */ [x, y]) => {
    const rise = rounded(Math.max(y, LEAST), 0.001);
    const degrees = (Math.atan2(rise, Math.max(x, 0)) * 180) / Math.PI;
    return withCrestFollowed(study, putKeys(study, path, { height: rise, angle: rounded(degrees, 0.01) }));
  };
  const run = height / Math.tan((angle * Math.PI) / 180);
  return [{ id: "crest", kind: "ground", label: say("draw.crest"), at: [run, height], move }];
}

/** For a layer or water that follows the ground. @param {Tables} slope @param {Shape} shape @returns {Handle[]} */
function depthHandles(slope, { given, face: [toe, crest] }) {
  const [study, path] = [tables(), partPath()];
  const layers = listAt(slope, ["layers"]).map((_, index) => ["layers", index, "thickness"]);
  const lines = [given?.water, ...(given?.tops ?? [])];
  return [["water", "depth"], ...layers].flatMap((keys, index) => {
    const [depth, line] = [at(slope, keys), lines[index]];
    if (!Number.isFinite(depth) || !line) return [];
    // They stand in turn behind the crest, so that those of thin layers do not cover each other.
    const behind = (0.3 + 0.3 * (index % 4)) * Math.sign(crest[0] - toe[0] || 1) * Math.abs(crest[1] - toe[1]);
    const x = Math.min(Math.max(crest[0] + behind, line[0][0]), line[line.length - 1][0]);
    const y = level(line, x);
    /** @type {Handle["move"]} */
    const move = (to) => put(study, [...path, ...keys], Math.max(rounded(depth + y - to[1], 0.01), index ? LEAST : 0));
    const label = index ? say("draw.thickness", { number: index }) : say("draw.water_depth");
    return [{ id: keys.join("-"), kind: index ? "layer" : "water", label, at: [x, y], move }];
  });
}

/** Loads, houses and the wall slide along the ground. @param {Tables} slope @param {Shape} shape @returns {Handle[]} */
function slidingHandles(slope, shape) {
  const [study, wall] = [tables(), wallPath()];
  /** @type {(path: Path, key: string, label: string, x: any, gone?: Tables) => Handle[]} */
  const sliding = (path, key, label, x, gone = {}) => {
    /** @type {Handle["move"]} */
    const move = (to) => putKeys(study, path, { ...gone, [key]: tidy(to[0]) });
    const own = { id: [...path, key].join("-"), kind: "thing", label, move, remove: () => drop(study, path) };
    return Number.isFinite(x) ? [{ ...own, at: [x, level(shape.ground, x)] }] : [];
  };
  const loads = tablesAt(slope, ["loads"]).flatMap((load, index) =>
    ["from", "to", "at"].flatMap((key) => {
      const label = `${say("works.load", { number: index + 1 })}, ${term(key)}`;
      return sliding([...partPath(), "loads", index], key, label, load[key]);
    }),
  );
  const houses = tablesAt(study, ["houses"]).flatMap((house, index) => {
    const x = house.slope === slope.name && (house.x ?? shape.houses.find((own) => own.name === house.name)?.at[0]);
    return sliding(["houses", index], "x", String(house.name), x, { position: undefined, distance: undefined });
  });
  const toe = wall ? sliding(wall, "at", say("works.wall"), at(study, [...wall, "at"]) ?? shape.wall_toe?.[0]) : [];
  return [...loads, ...houses, ...toe];
}

/** @param {Tables} slope @returns {Handle[]} */
function nailHandles(slope) {
  const study = tables();
  return tablesAt(slope, ["reinforcement"]).flatMap((nail, index) => {
    const path = [...partPath(), "reinforcement", index];
    const ends = ["head", "tail"].filter((key) => isPoint(nail[key]));
    return ends.map((key) => ({
      id: `nail-${index}-${key}`,
      kind: "thing",
      label: `${say("works.nail", { number: index + 1 })}, ${term(key)}`,
      at: nail[key],
      move: (to) => put(study, [...path, key], to),
      remove: () => drop(study, path),
    }));
  });
}

/** @param {Tables} slope @param {Shape | undefined} shape @returns {Handle[]} */
export function handlesOf(slope, shape) {
  const points = linesOf(slope, shape).flatMap((line) => line.points.map((_, index) => pointHandle(line, index)));
  const crest = crestHandle(slope);
  const covered = crest.length ? points.find((own) => own.id === PLAIN_CREST) : undefined;
  const others = shape ? [...depthHandles(slope, shape), ...slidingHandles(slope, shape)] : [];
  return [
    ...points.filter((own) => own !== covered),
    ...crest.map((own) => ({ ...own, split: covered?.split })),
    ...others,
    ...nailHandles(slope),
  ];
}
