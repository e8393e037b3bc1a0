// The section as the server resolved it: soils, water, loads, works, houses and the critical surface.

import { h } from "../core/dom.js";
import { shown } from "../core/numbers.js";
import { tables } from "../core/study.js";
import { namesAt } from "../core/tables.js";
import { camera, pixels, roundStep, toScreen, toWorld } from "./camera.js";
import { level } from "./lines.js";

/** @import { Point, Shape, Sketch } from "../core/types.js" */

const SHADES = 6;
const HOUSE = "m-9 0v-12l9 -9l9 9v12z";
const ARROW = "v-18v18l-3 -6m3 6l3 -6";

/** The class that gives a soil its colour. @param {string} soil */
export function shadeOf(soil) {
  return `soil-${Math.max(namesAt(tables(), ["soils"]).indexOf(soil), 0) % SHADES}`;
}

/** @param {number} from @param {number} to @param {number} step */
function multiples(from, to, step) {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.max(Math.floor(to / step) - first + 1, 0) }, (_, count) => (first + count) * step);
}

export function grid() {
  const [[left, high], [right, low]] = [toWorld([0, 0]), toWorld([camera.width, camera.height])];
  const step = roundStep(Math.abs(left) > 1e4 ? 90 : 45);
  const across = multiples(left, right, step).map((x) => ({ x: toScreen([x, 0])[0], label: shown(x) }));
  const up = multiples(low, high, step).map((y) => ({ y: toScreen([0, y])[1], label: shown(y) }));
  const lines = [...across.map(({ x }) => `M${x} 0V${camera.height}`), ...up.map(({ y }) => `M0 ${y}H${camera.width}`)];
  return h(
    "g.grid",
    { "aria-hidden": true },
    h("path", { d: lines.join("") }),
    across.map(({ x, label }) => x > 30 && h("text", { x: x + 3, y: camera.height - 5 }, label)),
    up.map(({ y, label }) => y < camera.height - 20 && h("text", { x: 4, y: y - 3 }, label)),
    h("text", { x: 4, y: camera.height - 5 }, "m"),
  );
}

/** @param {Shape} shape @param {Point} span */
function load({ ground }, [from, to]) {
  const count = Math.min(Math.max(Math.round(((to - from) * camera.scale) / 14), 1), 200);
  const xs = Array.from({ length: count + 1 }, (_, index) => from + ((to - from) * index) / count);
  const feet = xs.map((x) => toScreen([x, level(ground, x)]));
  const bar = `M${feet.map(([x, y]) => `${x} ${y - 18}`).join("L")}`;
  return h("path.load", { d: bar + feet.map(([x, y]) => `M${x} ${y}${ARROW}`).join("") });
}

/** @param {Shape["houses"]} houses */
function village(houses) {
  const named = /** @type {number[]} */ ([]);
  return houses.map(({ name, at }) => {
    const [x, y] = toScreen(at);
    const hasRoom = named.every((other) => Math.abs(other - x) > 60);
    if (hasRoom) named.push(x);
    const label = hasRoom && h("text", { x, y: y - 26 }, name.slice(0, 14));
    return h("g.house", {}, h("path", { d: `M${x} ${y}${HOUSE}` }), label);
  });
}

/** @param {Shape} shape */
export function earth(shape) {
  const layers = shape.layers.map(({ soil, outline }) =>
    h("polygon.earth", { class: shadeOf(soil), points: pixels(outline) }, h("title", {}, soil)),
  );
  return h("g.earths", {}, layers);
}

/** @param {Sketch} sketch @param {boolean} isCurrent */
export function picture({ shape, surface }, isCurrent) {
  return h(
    "g.picture",
    { "aria-hidden": true },
    h("polyline.surface-of-ground", { points: pixels(shape.ground) }),
    shape.wall.map((box) => h("polygon.stone", { points: pixels(box) })),
    shape.water && h("polyline.water-table", { points: pixels(shape.water) }),
    shape.works.map(({ kind, points }) => h("polyline.work", { class: kind, points: pixels(points) })),
    shape.loads.map((span) => load(shape, span)),
    village(shape.houses),
    surface && h("polyline.slip", { class: isCurrent ? "" : "stale", points: pixels(surface) }),
  );
}
