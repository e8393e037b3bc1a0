// A line's points, to type or to paste.

import { button, closeDialog, dialogButtons, hint, signButton, table } from "../core/controls.js";
import { h } from "../core/dom.js";
import { Mistyped, pastedPoints, shown } from "../core/numbers.js";
import { redraw, set } from "../core/state.js";
import { edit, partPath, tables } from "../core/study.js";
import { at, drop, isPoint, listAt, put } from "../core/tables.js";
import { say } from "../core/words.js";
import { fitView } from "../drawing/canvas.js";
import { halved, withWaterAcross } from "../drawing/lines.js";
import { tellThatAllStayed } from "../drawing/reshaping.js";
import { faultNotes, faultsAt, numberInput } from "./fields.js";

/** @import { Path, Point, Tables } from "../core/types.js" */

const MOST_ROWS = 40;

/** @param {Point[]} points @param {(points: Point[]) => Tables} write */
export function pasteButton(points, write) {
  let text = points.map((point) => (Array.isArray(point) ? point.map(shown).join("\t") : "")).join("\n");
  let faults = /** @type {string[]} */ ([]);
  const take = () => {
    const ground = () => at(tables(), [...partPath(), "ground"]);
    const before = ground();
    try {
      edit(withWaterAcross(write(pastedPoints(text)), partPath()));
    } catch (error) {
      if (!(error instanceof Mistyped)) throw error;
      faults = [error.message];
      return redraw();
    }
    if (ground() !== before) tellThatAllStayed(tables());
    closeDialog();
    fitView({ onceAnswered: true });
  };
  const dialog = () => [
    h("h2", {}, say("shape.paste")),
    hint(say("shape.paste_how")),
    h("textarea", {
      rows: 12,
      value: text,
      "aria-label": say("shape.paste"),
      oninput: (event) => (text = event.target.value),
      onfocus: (event) => event.target.select(),
    }),
    faultNotes(faults),
    dialogButtons(button(say("shape.use_points"), take, { class: "primary" })),
  ];
  return button(say("shape.paste"), () => set({ dialog }));
}

/** @param {Path} path @param {string} name Of the line, for those who cannot see the table. */
export function pointsTable(path, name) {
  const points = listAt(tables(), path);
  const canSplit = points.every(isPoint);
  const rows = points.slice(0, MOST_ROWS).map((_, index) => {
    const label = say("draw.point", { line: name, number: index + 1 });
    const add = () => edit(put(tables(), path, halved(points, index)));
    const remove = () => edit(drop(tables(), [...path, index]));
    return [
      String(index + 1),
      ...["x", "y"].map((axis, at) => numberInput([...path, index, at], { "aria-label": `${label}, ${axis}` })),
      [
        signButton("+", say("draw.add_point"), add, { disabled: !canSplit || index === points.length - 1 }),
        signButton("×", say("field.remove", { name: label }), remove, { disabled: points.length <= 2 }),
      ],
    ];
  });
  const cells = points.slice(0, MOST_ROWS).flatMap((_, index) => [0, 1].map((axis) => [...path, index, axis]));
  return [
    table(["", "x (m)", "y (m)", ""], rows, "points"),
    points.length > MOST_ROWS && hint(say("shape.more_points", { count: points.length - MOST_ROWS })),
    ...faultNotes([...faultsAt(path, { deep: true }), ...cells.flatMap((cell) => faultsAt(cell))]),
    pasteButton(points, (line) => put(tables(), path, line)),
  ];
}
