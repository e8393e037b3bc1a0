// The tab for the conditions, and for what the verdict requires.

import { button, hint, select } from "../core/controls.js";
import { h } from "../core/dom.js";
import { set, state } from "../core/state.js";
import { edit, tables } from "../core/study.js";
import { listAt, namesAt, put, tablesAt } from "../core/tables.js";
import { say, term } from "../core/words.js";
import { card, faultNotes, faultsAt, field, nameField, numberField, row } from "./fields.js";

const METHODS = {
  bishop: "Bishop",
  fellenius: "Fellenius",
  janbu: "Janbu",
  spencer: "Spencer",
  morgenstern_price: "Morgenstern-Price",
};
const EARTHQUAKE = { kh: 0.15, required_fs: 1.1 };
/** Each with the name that means the same in the other language. */
const USUAL = [
  { name: "dry", other: "kering", keys: () => ({}) },
  { name: "wet", other: "basah", keys: () => ({}) },
  { name: "saturated", other: "jenuh", keys: () => ({}) },
  { name: "earthquake", other: "gempa", keys: earthquake },
];

function methodField() {
  const path = ["analysis", "methods"];
  const methods = listAt(tables(), path);
  const lead = (/** @type {string} */ first) =>
    edit(put(tables(), path, first ? [first, ...methods.filter((own) => own !== first)] : undefined));
  const options = [["", say("conditions.usual_method")], ...Object.entries(METHODS)];
  return field(path, say("conditions.method"), select(String(methods[0] ?? ""), options, lead));
}

/** @param {string} name */
function conditionCard(name) {
  const path = ["conditions", name];
  const usual = USUAL.find((own) => [own.name, own.other].includes(name));
  const label = state.answers.sketch?.conditions.find((own) => own.name === name)?.label ?? name;
  const isPlain = !["gamma", "water"].some((key) => namesAt(tables(), path).includes(key));
  return card(
    path,
    label,
    () => edit(put(tables(), path, undefined)),
    usual && isPlain && hint(say(`conditions.about_${usual.name}`)),
    row(["required_fs", "kh", "annual_probability"].map((key) => numberField([...path, key], ""))),
  );
}

/** A condition's kh takes the place of every slope's own, so it must be no less than any. */
function earthquake() {
  const parts = [...tablesAt(tables(), ["slopes"]), ...tablesAt(tables(), ["walls"])];
  const areFixed = parts.every((own) => own.pga === undefined && typeof (own.kh ?? 0) === "number");
  if (areFixed) return { ...EARTHQUAKE, kh: Math.max(EARTHQUAKE.kh, ...parts.map((own) => own.kh ?? 0)) };
  set({ notice: say("conditions.own_earthquake") });
  return { required_fs: EARTHQUAKE.required_fs };
}

/** A study with no condition is analysed as if wet. The first that is added would else take that check's place. */
function withOwnCondition() {
  return namesAt(tables(), ["conditions"]).length ? tables() : put(tables(), ["conditions", "wet"], {});
}

export function conditionsTab() {
  const names = namesAt(tables(), ["conditions"]);
  const lacking = USUAL.filter((own) => !names.includes(own.name) && !names.includes(own.other));
  const adders = lacking.map(({ name, other, keys }) => {
    // Lereng knows the first three names in either language. Any other is shown as it is written.
    const written = name === "earthquake" && state.lang === "id" ? other : name;
    return button(`+ ${term(name)}`, () => edit(put(withOwnCondition(), ["conditions", written], keys())));
  });
  const limits = [
    numberField(["analysis", "required_fs"], "", { usual: 1.5 }),
    numberField(["analysis", "max_pf"], "", { usual: 0.01 }),
  ];
  const study = card(["analysis"], say("conditions.study"), null, row(nameField(["title"]), methodField(), limits));
  return [
    h("div.buttons", {}, adders),
    faultNotes(faultsAt(["conditions"])),
    h("div.cards", {}, study, names.map(conditionCard)),
  ];
}
