// What part of the section is on show. One scale serves both axes.

/** @import { Point, Sketch } from "../core/types.js" */

const PADDING = 26; // px
const SCALES = [0.01, 2000]; // px a metre

export const camera = { x: 0, y: 0, scale: 10, width: 600, height: 400 };

/** @param {Point} point @returns {Point} */
export function toScreen([x, y]) {
  return [camera.width / 2 + (x - camera.x) * camera.scale, camera.height / 2 - (y - camera.y) * camera.scale];
}

/** @param {Point} pixel @returns {Point} */
export function toWorld([left, top]) {
  return [camera.x + (left - camera.width / 2) / camera.scale, camera.y - (top - camera.height / 2) / camera.scale];
}

/** As an SVG's `points`. @param {Point[]} line */
export function pixels(line) {
  return line.flatMap((point) => toScreen(point).map((own) => own.toFixed(1))).join(" ");
}

/** The least round length, in metres, that is so many pixels long. @param {number} length */
export function roundStep(length) {
  const metres = length / camera.scale;
  const power = 10 ** Math.floor(Math.log10(metres));
  return power * ([1, 2, 5].find((own) => own * power >= metres) ?? 10);
}

/** @param {number} factor @param {Point} about The pixel that stays where it is. */
export function zoom(factor, about = [camera.width / 2, camera.height / 2]) {
  const before = toWorld(about);
  camera.scale = Math.min(Math.max(camera.scale * factor, SCALES[0]), SCALES[1]);
  const after = toWorld(about);
  camera.x += before[0] - after[0];
  camera.y += before[1] - after[1];
}

/** The face and its slip, or with `isWhole` all the ground. @param {Sketch} sketch @param {boolean} isWhole */
export function fit({ shape, surface = [] }, isWhole) {
  const [toe, crest] = shape.face;
  const size = Math.max(Math.abs(crest[1] - toe[1]), Math.abs(crest[0] - toe[0]) / 2, 1);
  const around = [toe, crest].flatMap(([x, y]) => [-1, 1].map((side) => [x + side * 1.2 * size, y]));
  const near = shape.houses.map((own) => own.at).filter(([x]) => Math.abs(x - toe[0]) < 5 * size);
  const points = [...(isWhole ? shape.ground : around), ...surface, ...shape.wall.flat(), ...near];
  points.push([toe[0], toe[1] - 0.5 * size], [crest[0], crest[1] + 0.1 * size]);
  const [xs, ys] = [0, 1].map((axis) => points.map((own) => own[axis]));
  const [left, right, low, high] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const scales = [(camera.width - 2 * PADDING) / (right - left), (camera.height - 2 * PADDING) / (high - low)];
  Object.assign(camera, {
    x: (left + right) / 2,
    y: (low + high) / 2,
    scale: Math.max(Math.min(...scales), SCALES[0]),
  });
}
