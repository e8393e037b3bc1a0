// A gabion wall's fields.

import { button, signButton, table } from "../core/controls.js";
import { h } from "../core/dom.js";
import { edit, slope, tables } from "../core/study.js";
import { append, at, drop, freeName, tablesAt } from "../core/tables.js";
import { say, term } from "../core/words.js";
import { card, choiceField, faultNotes, faultsAt, numberField, numberInput, row, tickField } from "./fields.js";
import { layersOf, soilOptions } from "./naming.js";

/** @import { Path, Tables } from "../core/types.js" */

const SIZES = ["width", "height", "setback"];

/** Stepped in front, with its heel at the toe, as `lereng design` would try. @param {Tables} slope @param {number} height */
export function withWall(slope, height) {
  const count = Math.min(Math.max(Math.round(height / 2), 2), 5);
  const courses = Array.from({ length: count }, (_, index) => ({
    width: 1.5 + 0.5 * (count - 1 - index),
    height: 1,
    setback: 0.5 * index,
  }));
  const taken = tablesAt(tables(), ["walls"]).map((own) => own.name);
  const { soil } = layersOf(slope)[0];
  const name = freeName(say("works.wall_name", { slope: slope.name }), taken);
  const wall = { name, slope: slope.name, courses, gamma: 17, backfill: soil, foundation: soil };
  return append(tables(), ["walls"], { ...wall, embedment: 0.5, drained: true });
}

/** @param {Path} path */
function coursesTable(path) {
  const courses = tablesAt(tables(), path);
  const rows = courses.map((_, index) => {
    const name = say("works.course", { number: index + 1 });
    const remove = () => edit(drop(tables(), [...path, index]));
    return [
      String(index + 1),
      ...SIZES.map((key) => numberInput([...path, index, key], { "aria-label": `${name}, ${term(key)}` })),
      signButton("×", say("field.remove", { name }), remove, { disabled: courses.length < 2 }),
    ];
  });
  const cells = courses.flatMap((_, index) => SIZES.map((key) => [...path, index, key]));
  const add = () => edit(append(tables(), path, courses.at(-1) ?? { width: 1, height: 1 }));
  return [
    table([say("works.from_bottom"), ...SIZES.map((key) => `${term(key)} (m)`), ""], rows, "points"),
    ...faultNotes([...faultsAt(path, { deep: true }), ...cells.flatMap((cell) => faultsAt(cell))]),
    button(`+ ${say("works.add_course")}`, add),
  ];
}

/** @param {Path} path */
export function wallCard(path) {
  const wall = at(tables(), path) ?? {};
  const place = wall.slope
    ? numberField([...path, "at"], "m", { label: say("works.wall_at") })
    : numberField([...path, "surcharge"], "kPa");
  return card(
    path,
    `${say("works.wall")}: ${wall.name}`,
    () => edit(drop(tables(), path)),
    coursesTable([...path, "courses"]),
    row(
      place,
      numberField([...path, "embedment"], "m", { usual: 0 }),
      !wall.stone_gamma && numberField([...path, "gamma"], "kN/m³"),
      ["backfill", "foundation"].map((key) => choiceField([...path, key], soilOptions(tables()))),
    ),
    tickField([...path, "drained"]),
  );
}

/** A wall has soils of its own, which neither follow the slope's nor know the layer under the toe. @param {Path} path */
export function wallSoilNote(path) {
  const [own, { backfill, foundation }] = [slope(), at(tables(), path) ?? {}];
  const soils = own ? layersOf(own).map((layer) => layer.soil) : [];
  const isInDoubt = soils.some((soil) => soil !== foundation);
  return isInDoubt && h("p.caution", {}, say("works.wall_soils", { backfill, foundation }));
}
