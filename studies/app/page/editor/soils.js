// The tab for soils: each property's mean, unit and scatter.

import { button, hint, select, table } from "../core/controls.js";
import { h } from "../core/dom.js";
import { Mistyped, shown, split, tidy, typed } from "../core/numbers.js";
import { edit, partPath, tables, wallPath } from "../core/study.js";
import { at, isTable, namesAt, put, putKeys } from "../core/tables.js";
import { converted } from "../core/units.js";
import { say, term } from "../core/words.js";
import {
  card,
  choiceField,
  faultNotes,
  faultsAt,
  field,
  input,
  nameField,
  numberField,
  numberInput,
  refuseToLoseScatter,
  row,
} from "./fields.js";
import { fitOf } from "./fits.js";
import { soilKeys, withSoil, withSoilRenamed } from "./naming.js";
import { madeUpKeys, withUsualScatter } from "./templates.js";

/** @import { Path, Tables } from "../core/types.js" */

const WEIGHTS = ["kN/m3", "g/cm3", "t/m3", "kg/m3"];
/** The first is the study's own, which goes unwritten. @type {Record<string, string[]>} */
const UNITS = { c: ["kPa", "kg/cm2", "t/m2"], phi: ["°"], gamma: WEIGHTS, gamma_dry: WEIGHTS, gamma_sat: WEIGHTS };
const NAMED_CURVES = ["sandy_loam", "loam", "silt_loam", "red_clay", "volcanic_ash"];
const MOST_SOILS = 40;

/** The mean as it is written, in its own unit. @param {Path} path @param {string} label */
function meanCells(path, label) {
  const [key, given] = [String(path.at(-1)), at(tables(), path)];
  const target = isTable(given) ? [...path, "mean"] : path;
  const written = at(tables(), target);
  const { number, unit } = (typeof written === "string" && split(written)) || { number: written, unit: "" };
  const fit = fitOf(String(path[1]));
  const fitted = at(fit, [key]);
  const withScatter = (/** @type {number | string} */ mean) =>
    isTable(fitted) ? { ...fitted, mean } : withUsualScatter(key, mean);
  const write = (/** @type {number | string | undefined} */ figure, /** @type {string} */ own) => {
    const mean = typeof figure === "number" && own && own !== UNITS[key][0] ? `${figure} ${own}` : figure;
    if (mean === undefined && !fitted) refuseToLoseScatter(given);
    if (mean === undefined) edit(put(tables(), path, undefined));
    else edit(put(tables(), target, given === undefined ? withScatter(mean) : mean));
  };
  const units = UNITS[key].map((own) => [own, own.replace("2", "²").replace("3", "³")]);
  const more = { "aria-label": `${label}, ${say("soils.unit")}`, disabled: Number.isNaN(converted(number, unit, "")) };
  const ofMean = { "aria-label": label, placeholder: shown(fitted?.mean), disabled: given === undefined && !fit };
  return [
    input(path, shown(number), (text) => write(typed(text), unit), ofMean),
    units.length > 1
      ? select(unit || units[0][0], units, (own) => write(converted(number, unit, own), own), more)
      : UNITS[key][0],
  ];
}

/** As a cov in per cent, unless the study gives an sd. @param {Path} path @param {string} label */
function scatterCell(path, label) {
  const given = at(tables(), path);
  const more = { "aria-label": `${label}, ${say("soils.cov")}`, disabled: given === undefined };
  if (at(given, ["sd"]) !== undefined) return h("label.sd", {}, "sd", numberInput([...path, "sd"], more));
  const cov = at(given, ["cov"]);
  const take = (/** @type {string} */ text) => {
    const [percent, random] = [typed(text.replace("%", "")), isTable(given) ? given : { mean: given, assumed: true }];
    const share = typeof percent === "number" ? tidy(percent / 100) : percent;
    if (typeof percent === "number" && percent > 0 && percent < 1 && !text.includes("%")) {
      throw new Mistyped(say("soils.fraction", { text: shown(percent), percent: shown(100 * percent) }));
    }
    edit(put(tables(), path, share === undefined ? random.mean : { ...random, cov: share }));
  };
  return input([...path, "cov"], shown(typeof cov === "number" ? 100 * cov : cov), take, more);
}

/** @param {Path} path */
function propertyRow(path) {
  const [label, given] = [term(String(path.at(-1))), at(tables(), path)];
  if (isTable(given) && !("mean" in given)) return [label, say("field.in_text"), "", "", String(given.dist ?? ""), ""];
  const change = (/** @type {Tables} */ keys) => edit(putKeys(tables(), path, keys));
  const shapes = ["lognormal", "normal", "gumbel", "weibull"].map((own) => [own, own]);
  const named = (/** @type {string} */ key) => ({ "aria-label": `${label}, ${say(key)}` });
  const assumed = {
    type: "checkbox",
    checked: given?.assumed === true,
    onchange: (/** @type {any} */ event) => change({ assumed: event.target.checked || undefined }),
  };
  return [
    label,
    ...meanCells(path, label),
    scatterCell(path, label),
    isTable(given) &&
      select(given.dist ?? "lognormal", shapes, (dist) => change({ dist }), named("soils.distribution")),
    isTable(given) && h("input", { ...assumed, ...named("soils.assumed") }),
  ];
}

/** @param {Path} path */
function rainFields(path) {
  const curves = [["", "–"], ...NAMED_CURVES.map((key) => [key, term(key)])];
  return [choiceField([...path, "retention"], curves), numberField([...path, "ks"], "m/s")];
}

/** @param {string} name @param {Path[]} uses */
function soilCard(name, uses) {
  const [path, soil] = [["soils", name], at(tables(), ["soils", name])];
  const rename = (/** @type {string} */ text) => {
    if (!text.trim() || namesAt(tables(), ["soils"]).includes(text.trim())) throw new Mistyped(say("field.name_taken"));
    edit(withSoilRenamed(tables(), name, text.trim()));
  };
  const properties = Object.keys(UNITS).map((key) => [...path, key]);
  const faults = properties.flatMap((own) => {
    const messages = [...faultsAt(own), ...faultsAt([...own, "cov"]), ...faultsAt([...own, "sd"])];
    return messages.map((message) => `${term(own[2])}: ${message}`);
  });
  const slopes = new Set(uses.filter(([kind]) => kind === "slopes").map(([, index]) => index));
  const madeUp = madeUpKeys(tables(), name).map(term).join(", ");
  const header = ["mean", "unit", "cov", "distribution", "assumed"].map((key) => say(`soils.${key}`));
  return card(
    path,
    name,
    uses.length ? null : () => edit(put(tables(), path, undefined)),
    madeUp && h("p.caution", {}, say("soils.is_example", { keys: madeUp })),
    slopes.size > 1 && hint(say("soils.shared", { count: slopes.size })),
    uses.length === 0 && hint(say("soils.unused")),
    Boolean(soil?.lab) && hint(say("soils.from_lab")),
    table(["", ...header], properties.map(propertyRow), "soil"),
    faultNotes(faults),
    row(
      field([...path, "name"], term("name"), input([...path, "name"], name, rename)),
      numberField([...path, "ru"], ""),
      rainFields(path),
      nameField([...path, "source"]),
    ),
  );
}

/** Those of the slope on show and of its wall. */
export function soilsOnShow() {
  const owners = [partPath(), wallPath(), ["terrain", "soil"]];
  const isOnShow = (/** @type {Path} */ key) => owners.some((own) => own?.[0] === key[0] && own[1] === key[1]);
  const names = soilKeys(tables())
    .filter(isOnShow)
    .map((key) => String(at(tables(), key)));
  return [...new Set(names)].filter((name) => isTable(at(tables(), ["soils", name])));
}

export function soilsTab() {
  const keys = soilKeys(tables());
  const used = new Set(keys.map((key) => at(tables(), key)));
  const names = [...soilsOnShow(), ...namesAt(tables(), ["soils"]).filter((name) => !used.has(name))];
  const usesOf = (/** @type {string} */ name) => keys.filter((key) => at(tables(), key) === name);
  const add = button(`+ ${term("soil")}`, () => edit(withSoil(tables()).study));
  const cards = names.slice(0, MOST_SOILS).map((name) => soilCard(name, usesOf(name)));
  return [h("div.cards.wide", {}, cards), hint(say("soils.how")), h("div.buttons", {}, add)];
}
