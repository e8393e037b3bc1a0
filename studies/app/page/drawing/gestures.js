// Dragging, panning and pinching by mouse or touch, and moving points by keyboard.

import { sampleNow } from "../core/answers.js";
import { sendDrafts } from "../core/keeping.js";
import { tidy } from "../core/numbers.js";
import { redraw } from "../core/state.js";
import { edit } from "../core/study.js";
import { camera, roundStep, zoom } from "./camera.js";
import { rounded } from "./lines.js";

/** @import { Point } from "../core/types.js" */
/** @import { Handle } from "./handles.js" */

const SLACK = 3; // px that a click may wander before it is a drag
/** @type {Record<string, Point>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** The handle that was last touched, and whether the user has moved the view. */
export const hand = { selected: "", hasMovedView: false };
/** @type {{ handle: Handle, from: Point, hasMoved: boolean } | null} */
let drag = null;
/** @type {Map<number, Point>} */
const pointers = new Map();

/** @param {string} id */
function select(id) {
  hand.selected = id;
  redraw();
  queueMicrotask(() => document.getElementById(`handle-${id}`)?.focus({ preventScroll: true }));
}

/** @param {PointerEvent} event @param {Handle} handle @param {{ isNew?: boolean }} how */
export function grab(event, handle, { isNew = false } = {}) {
  if (event.button !== 0) return;
  event.preventDefault();
  // A field that is being typed in changes the study as it is left, which this handle would not know of.
  const typing = document.activeElement;
  if (typing instanceof HTMLInputElement && typing.value !== typing.dataset.shown) return typing.blur();
  drag = { handle, from: [event.clientX, event.clientY], hasMoved: false };
  if (isNew) edit(handle.move(handle.at), { gesture: drag });
  select(handle.id);
}

/** @param {PointerEvent} event */
function down(event) {
  /** @type {Element} */ (event.currentTarget).setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, [event.clientX, event.clientY]);
  if (!drag) select("");
}

/** @param {PointerEvent} event */
function move(event) {
  const last = pointers.get(event.pointerId);
  if (!last) return;
  const [x, y] = [event.clientX, event.clientY];
  pointers.set(event.pointerId, [x, y]);
  if (drag) return pointers.size === 1 ? dragTo(drag, [x, y]) : undefined;
  const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
  if (other) zoom(Math.hypot(x - other[0], y - other[1]) / (Math.hypot(last[0] - other[0], last[1] - other[1]) || 1));
  camera.x -= (x - last[0]) / camera.scale / pointers.size;
  camera.y += (y - last[1]) / camera.scale / pointers.size;
  hand.hasMovedView = true;
  redraw();
}

/** @param {NonNullable<typeof drag>} own @param {Point} pixel */
function dragTo(own, [x, y]) {
  const [across, up] = [x - own.from[0], own.from[1] - y];
  own.hasMoved ||= Math.hypot(across, up) > SLACK;
  if (!own.hasMoved) return;
  const step = roundStep(1.5);
  const [toX, toY] = [across, up].map((pixels, axis) => rounded(own.handle.at[axis] + pixels / camera.scale, step));
  edit(own.handle.move([toX, toY]), { gesture: own });
}

/** @param {PointerEvent} event */
function up(event) {
  pointers.delete(event.pointerId);
  if (!drag) return;
  drag = null;
  sampleNow();
  sendDrafts();
}

/** @param {WheelEvent} event */
function wheel(event) {
  event.preventDefault();
  const box = /** @type {Element} */ (event.currentTarget).getBoundingClientRect();
  zoom(event.deltaY < 0 ? 1.15 : 1 / 1.15, [event.clientX - box.left, event.clientY - box.top]);
  hand.hasMovedView = true;
  redraw();
}

export const canvasEvents = {
  onpointerdown: down,
  onpointermove: move,
  onpointerup: up,
  onpointercancel: up,
  onwheel: wheel,
};

/** @param {Handle} handle */
export function addAfter(handle) {
  const added = handle.split?.handle();
  if (!added) return;
  edit(added.move(added.at));
  select(added.id);
}

/** @param {Handle} handle */
export function remove(handle) {
  if (handle.remove) edit(handle.remove());
}

/** @param {KeyboardEvent} event @param {Handle} handle */
export function press(event, handle) {
  const arrow = ARROWS[event.key];
  const step = event.shiftKey ? 1 : 0.1;
  if (arrow) {
    const [x, y] = handle.at.map((own, axis) => tidy(own + step * arrow[axis]));
    edit(handle.move([x, y]), { gesture: `keys ${handle.id}` });
  } else if (["Delete", "Backspace"].includes(event.key)) remove(handle);
  else if (["Enter", "Insert", "+"].includes(event.key)) addAfter(handle);
  else return;
  event.preventDefault();
}
