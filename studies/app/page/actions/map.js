// A finished map, on which a house opens its section.

import { button, hint, table } from "../core/controls.js";
import { h } from "../core/dom.js";
import { call, orTell } from "../core/server.js";
import { draft, redraw } from "../core/state.js";
import { open } from "../core/study.js";
import { say } from "../core/words.js";

/** @import { Job, Point, Tables } from "../core/types.js" */
/** @typedef {{ name: string, rank: number, chance: string, has_section: boolean, at: Point }} House */

const [NUMBERED, LISTED] = [10, 20];
/** The study whose map each section came from, by the section's draft. @type {Map<string, string>} */
export const cameFrom = new Map();
let isClose = false;

/** @param {Job} job @param {House} house */
async function openSection(job, house) {
  const reply = await orTell(call("section", { id: job.id, house: house.name }));
  if (!reply) return;
  open(reply.document);
  cameFrom.set(draft().id, job.draft);
}

/** The whole map, or just where the houses are. @param {Point} size @param {House[]} houses */
function viewOf([width, height], houses) {
  if (!isClose || !houses.length) return [0, 0, width, height];
  const [xs, ys] = [0, 1].map((axis) => houses.map((own) => own.at[axis]));
  const margin = Math.max(width, height) / 25;
  const [left, top] = [Math.min(...xs) - margin, Math.min(...ys) - margin];
  return [left, top, Math.max(...xs) + margin - left, Math.max(...ys) + margin - top];
}

/** @param {Job} job @param {House} house @param {number} radius */
function marker(job, house, radius) {
  const [[cx, cy], isNumbered] = [house.at, house.rank <= NUMBERED];
  return h(
    "g.marker",
    { "data-house": house.name, onclick: () => openSection(job, house) },
    h("title", {}, `${house.rank}. ${house.name}: ${house.chance}`),
    h("circle", { cx, cy, r: isNumbered ? radius : radius / 2, "stroke-width": radius / 7 }),
    isNumbered && h("text", { x: cx, y: cy, "font-size": 1.2 * radius }, String(house.rank)),
  );
}

/** @param {Job} job @param {Tables} map */
export function mapView(job, { image, size, lead, legend, houses, count, assumed }) {
  const [view, star] = [viewOf(size, houses), assumed ? "*" : ""];
  const radius = Math.max(view[2], view[3]) / 48;
  const picture = h(
    "svg.map",
    { viewBox: view.join(" "), role: "img", "aria-label": say("act.map") },
    h("image", { href: image, width: size[0], height: size[1], preserveAspectRatio: "none" }),
    [...houses].reverse().map((house) => marker(job, house, radius)),
  );
  const swatches = legend.map((/** @type {Tables} */ { colour, label }) =>
    h("li", {}, h("svg", { viewBox: "0 0 1 1" }, h("rect", { width: 1, height: 1, fill: colour })), label),
  );
  const rows = houses.slice(0, LISTED).map((/** @type {House} */ house) => {
    const name = house.has_section ? button(house.name, () => openSection(job, house), { class: "link" }) : house.name;
    return [String(house.rank), name, house.chance + star];
  });
  const toggle = () => {
    isClose = !isClose;
    redraw();
  };
  const ofHouses = [
    button(say(isClose ? "act.whole_map" : "act.to_houses"), toggle),
    hint(say("act.click_house", { shown: houses.length, count })),
    table(["", say("act.visit_first"), say("act.chance")], rows),
  ];
  const title = h("h3", {}, say(`act.lead_${lead.kind}`, { name: lead.name }) + star);
  return h(
    "div.beside",
    {},
    h("div", {}, title, picture, h("ul.legend", {}, swatches), assumed && hint(say("act.star"))),
    h("div", {}, houses.length ? ofHouses : hint(say("act.no_houses"))),
  );
}
