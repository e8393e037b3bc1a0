// The drawing, with its handles and its buttons.

import { currentSketch } from "../core/answers.js";
import { button, signButton } from "../core/controls.js";
import { h } from "../core/dom.js";
import { shown } from "../core/numbers.js";
import { draft, redraw, state } from "../core/state.js";
import { slope } from "../core/study.js";
import { say } from "../core/words.js";
import { camera, fit, pixels, toScreen, zoom } from "./camera.js";
import { addAfter, canvasEvents, grab, hand, press, remove } from "./gestures.js";
import { handlesOf, linesOf } from "./handles.js";
import { rounded } from "./lines.js";
import { earth, grid, picture, shadeOf } from "./picture.js";

/** @import { Handle } from "./handles.js" */

const ROOM_FOR_A_POINT = 70; // px between two points
const REACH = 15; // px around a handle
/** The answers, and so the slope, that the view was last fitted to. @type {unknown} */
let fittedTo = null;

/** With `onceAnswered`, to the shape that the server is about to send. */
export function fitView({ onceAnswered = false } = {}) {
  const { sketch } = state.answers;
  if (onceAnswered) fittedTo = null;
  if (sketch) fit(sketch, Boolean(slope()?.ground));
  hand.hasMovedView = false;
  redraw();
}

/** Call after painting, when the drawing has its size. */
export function measureCanvas() {
  const box = document.querySelector("svg.canvas")?.getBoundingClientRect();
  if (!box?.width) return;
  const isResized = box.width !== camera.width || box.height !== camera.height;
  const isAnother = Boolean(currentSketch()) && fittedTo !== state.answers;
  Object.assign(camera, { width: box.width, height: box.height });
  if (isAnother) fittedTo = state.answers;
  if (isAnother || (isResized && !hand.hasMovedView)) fitView();
  else if (isResized) redraw();
}

/** @param {Handle} handle */
function placeOf(handle) {
  return `${handle.label} (${handle.at.map((own) => shown(rounded(own, 0.001))).join("; ")})`;
}

/** @param {Handle} handle */
function knob(handle) {
  const [cx, cy] = toScreen(handle.at);
  const attributes = {
    key: handle.id,
    id: `handle-${handle.id}`,
    class: `${handle.kind} ${handle.id === hand.selected ? "selected" : ""}`,
    tabindex: 0,
    role: "button",
    "aria-label": placeOf(handle),
    onpointerdown: (/** @type {PointerEvent} */ event) => grab(event, handle),
    onkeydown: (/** @type {KeyboardEvent} */ event) => press(event, handle),
    onfocus: () => {
      hand.selected = handle.id;
      redraw();
    },
  };
  return h("g.handle", attributes, h("circle.reach", { cx, cy, r: REACH }), h("circle.dot", { cx, cy, r: 5.5 }));
}

/** Halfway to the next point, where there is room. @param {Handle} handle */
function plus({ id, kind, at, split }) {
  if (!split || Math.hypot(split.next[0] - at[0], split.next[1] - at[1]) * camera.scale < ROOM_FOR_A_POINT) return null;
  const [cx, cy] = toScreen(split.at);
  const onpointerdown = (/** @type {PointerEvent} */ event) => grab(event, split.handle(), { isNew: true });
  return h(
    "g.plus",
    { key: id, id: `plus-${id}`, class: kind, onpointerdown },
    h("title", {}, say("draw.add_point")),
    h("circle.reach", { cx, cy, r: REACH - 3 }),
    h("circle.dot", { cx, cy, r: 6 }),
    h("path", { d: `M${cx - 3} ${cy}h6m-3 -3v6` }),
  );
}

function viewButtons() {
  const by = (/** @type {number} */ factor) => () => {
    zoom(factor);
    hand.hasMovedView = true;
    redraw();
  };
  return h(
    "div.view-buttons",
    {},
    signButton("+", say("draw.zoom_in"), by(1.4)),
    signButton("−", say("draw.zoom_out"), by(1 / 1.4)),
    button(say("draw.fit"), fitView),
  );
}

/** @param {Handle | undefined} selected */
function underDrawing(selected) {
  if (!selected) return h("div.under", {}, h("span.hint", {}, say(slope() ? "draw.how" : "draw.wall_alone")));
  return h(
    "div.under",
    {},
    h("span.place", { title: say("draw.keys") }, placeOf(selected)),
    selected.split && button(say("draw.add_point"), () => addAfter(selected)),
    selected.remove && button(say("draw.delete"), () => remove(selected)),
    h("span.hint.keys", {}, say("draw.keys")),
  );
}

function legend() {
  const { sketch } = state.answers;
  const soils = [...new Set(sketch?.shape.layers.map((own) => own.soil))].slice(0, 6);
  const entry = (/** @type {string} */ kind, /** @type {string} */ name) => h("li", {}, h("i", { class: kind }), name);
  return h(
    "ul.legend.over",
    {},
    soils.map((soil) => entry(shadeOf(soil), soil)),
    sketch?.shape.water && entry("of-water", say("key.water")),
    sketch?.surface && entry("of-slip", say("draw.slip")),
  );
}

export function canvas() {
  const [{ sketch, trouble }, own, { before }] = [state.answers, slope(), draft()];
  const handles = own ? handlesOf(own, sketch?.shape) : [];
  const lines = own ? linesOf(own, sketch?.shape) : [];
  const isOutOfDate = Boolean(trouble) && !currentSketch();
  const drawing = h(
    "svg.canvas",
    { role: "group", "aria-label": say("draw.section"), class: isOutOfDate ? "faulty" : "", ...canvasEvents },
    sketch && earth(sketch.shape),
    grid(),
    before && before.name === sketch?.name && h("polyline.before", { points: pixels(before.ground) }),
    h("g.lines", {}, ...lines.map((line) => h("polyline.line", { class: line.kind, points: pixels(line.points) }))),
    sketch && picture(sketch, Boolean(currentSketch())),
    h("g.pluses", {}, handles.map(plus)),
    h("g.handles", {}, handles.map(knob)),
  );
  const selected = handles.find((handle) => handle.id === hand.selected);
  return [h("div.frame", {}, drawing, legend(), viewButtons()), underDrawing(selected)];
}
