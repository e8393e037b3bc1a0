// What was read of a dropped file and what was left out. Where a column or a unit is in doubt, the user picks it.

import { bullets, dialogButtons, hint, labelled, select, table } from "../core/controls.js";
import { h } from "../core/dom.js";
import { split } from "../core/numbers.js";
import { call, isTrouble } from "../core/server.js";
import { redraw, set } from "../core/state.js";
import { at, put } from "../core/tables.js";
import { say, term, troubleTexts } from "../core/words.js";
import { usesOf } from "./using.js";

/** @import { Path, Tables } from "../core/types.js" */

const KINDS = ["survey", "lab", "log", "ground", "rain", "dem", "houses"];
const ENCODINGS = ["utf-8", "cp1252", "cp1251", "cp850", "utf-16"];
/** What was last `asked`, and the `reply` to it once that has come. */
let reading = { asked: /** @type {Tables} */ ({}), reply: /** @type {Tables} */ ({}), isWaiting: false };
let hasBeenInDoubt = false;

/** @param {string} file @param {Tables} reply */
export function showReading(file, reply) {
  reading = { asked: { file, kind: reply.kind }, reply, isWaiting: false };
  hasBeenInDoubt = false;
  set({ dialog });
}

/** @param {Tables} asked */
async function readAgain(asked) {
  reading = { ...reading, asked, isWaiting: true };
  const own = reading;
  redraw();
  const reply = await call("read", asked);
  own.reply = isTrouble(reply) ? { kind: asked.kind, layout: own.reply.layout, unread: reply } : reply;
  own.isWaiting = false;
  redraw();
}

/** @param {string} label @param {Path} path @param {string[][]} options An option of "" leaves it to the reader. */
function choice(label, path, options) {
  const choose = (/** @type {string} */ value) => readAgain(put(reading.asked, path, value || undefined));
  return labelled(label, select(at(reading.asked, path) ?? "", options, choose));
}

/** @param {string} key @param {(numbers: number[]) => unknown} value @param {string} placeholder */
function figures(key, value, placeholder) {
  const onchange = (/** @type {any} */ event) => {
    const words = /** @type {string} */ (event.target.value).split(/[\s;]+/);
    const numbers = words.flatMap((own) => split(own)?.number ?? []);
    readAgain(put(reading.asked, [key], numbers.length ? value(numbers) : undefined));
  };
  return labelled(say(`read.${key}`), h("input", { onchange, placeholder }));
}

function options() {
  const { asked, reply } = reading;
  const found = ["", say("read.as_found")];
  const named = (/** @type {string[]} */ keys) => keys.map((key) => [key, term(key)]);
  const asTheyAre = (/** @type {string[]} */ names) => [found, ...names.map((own) => [own, own])];
  const sheets = reply.layout?.sheets ?? [];
  return h(
    "div.fields.roomy",
    {},
    sheets.length > 0 && choice(say("read.sheet"), ["choices", "sheet"], asTheyAre(sheets)),
    reply.layout && !sheets.length && choice(say("read.encoding"), ["choices", "encoding"], asTheyAre(ENCODINGS)),
    asked.kind === "lab" &&
      choice(say("read.strength"), ["strength"], [["", term("peak")], ...named(["residual", "undrained"])]),
    asked.kind === "log" && choice(term("soil"), ["soil"], [found, ...named(["clay", "sand"])]),
    asked.kind === "log" && figures("areas", (numbers) => numbers, "10 10 150"),
    asked.kind === "rain" && choice(say("read.date_order"), ["date_order"], [found, ...named(["dmy", "mdy"])]),
    asked.kind === "rain" && figures("year", ([year]) => year, ""),
    ["rain", "ground"].includes(asked.kind) && sectionField(),
  );
}

function sectionField() {
  const path = ["choices", "section"];
  const onchange = (/** @type {any} */ event) => readAgain(put(reading.asked, path, event.target.value || undefined));
  return labelled(say("read.section"), h("input", { onchange }));
}

/** @param {Tables} column @param {Tables[]} headers */
function columnRow({ key, letter, unit, units, is_needed }, headers) {
  const [{ asked }, label] = [reading, term(key)];
  const letters = [["", "–"], ...headers.map((own) => [own.letter, `${own.letter}: ${own.text}`])];
  const pickColumn = (/** @type {string} */ own) => readAgain(put(asked, ["choices", "columns", key], own));
  const pickUnit = (/** @type {string} */ own) => readAgain(put(asked, ["choices", "units", key], own || undefined));
  const unitOptions = [
    ["", unit || say("read.no_unit")],
    ...units.map((/** @type {string} */ own) => [own, term(own)]),
  ];
  const column = at(asked, ["choices", "columns", key]) ?? letter;
  // A rain post's form is read with no such columns.
  const isLacking = is_needed && !column && Boolean(reading.reply.unread) && asked.kind !== "rain";
  return [
    label,
    select(column, letters, pickColumn, {
      "aria-label": `${label}, ${say("read.column")}`,
      "aria-invalid": isLacking,
    }),
    Boolean(column && units.length) &&
      select(at(asked, ["choices", "units", key]) ?? "", unitOptions, pickUnit, {
        "aria-label": `${label}, ${say("soils.unit")}`,
      }),
  ];
}

/** @param {Tables} layout */
function columnPicker({ headers, rows, columns }) {
  const isInUse = (/** @type {Tables} */ own) => own.letter || own.is_needed;
  const picker = (/** @type {Tables[]} */ some) =>
    table(
      ["", say("read.column"), say("soils.unit")],
      some.map((own) => columnRow(own, headers)),
      "columns",
    );
  const others = columns.filter((/** @type {Tables} */ own) => !isInUse(own));
  return [
    table(
      headers.map((/** @type {Tables} */ own) => own.letter),
      rows,
      "raw",
    ),
    picker(columns.filter(isInUse)),
    h("details", {}, h("summary", {}, say("read.other_columns")), picker(others)),
  ];
}

function whatWasRead() {
  const { header, rows, count, remarks, kind } = reading.reply;
  return [
    h("h3", {}, say("read.was_read")),
    kind === "houses" ? hint(say("read.houses_later")) : table(header.map(term), rows, "read"),
    count > rows.length && hint(say("read.more_rows", { count: count - rows.length })),
    rows.flat().some((/** @type {string} */ cell) => cell.includes("*")) && hint(say("act.star")),
    remarks.length > 0 && [h("h3", {}, say("read.remarks")), bullets(remarks)],
  ];
}

function dialog() {
  const { asked, reply, isWaiting } = reading;
  hasBeenInDoubt ||= Boolean(reply.unread);
  const kinds = KINDS.map((kind) => [kind, say(`kind.${kind}`)]);
  const readAs = (/** @type {string} */ kind) => readAgain({ file: asked.file, kind });
  const faults = () => [h("h3", {}, say("read.unread")), bullets(troubleTexts(reply.unread), "faults")];
  return h(
    "div.reading",
    { "aria-busy": isWaiting },
    h("h2", {}, asked.file),
    h("div.fields.roomy", {}, labelled(say("read.kind"), select(asked.kind, kinds, readAs))),
    h("div.outcome", { "data-standing": isWaiting ? "stale" : "final" }, ...(reply.unread ? faults() : whatWasRead())),
    !["dem", "houses"].includes(asked.kind) &&
      h(
        "details.picker",
        { open: hasBeenInDoubt },
        h("summary", {}, say("read.columns")),
        options(),
        reply.layout && columnPicker(reply.layout),
      ),
    dialogButtons(!reply.unread && !isWaiting && usesOf(reply)),
  );
}
