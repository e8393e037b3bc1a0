// Putting what a file gave into the open study, or into a new one.

import { button, closeDialog } from "../core/controls.js";
import { keepDraft } from "../core/keeping.js";
import { draft, set, state } from "../core/state.js";
import { edit, open, partPath, slope, tables } from "../core/study.js";
import { append, at, isTable, listAt, namesAt, put, putKeys, putList } from "../core/tables.js";
import { say } from "../core/words.js";
import { fitView } from "../drawing/canvas.js";
import { freeSlopeName, layersOf, soilKeys, withSoil } from "../editor/naming.js";
import { blankStudy, isUntouchedExample } from "../editor/templates.js";
import { slopeKeysCarried, withSoilKeysCarried } from "./carrying.js";

/** @import { Tables } from "../core/types.js" */

/** With the reader's remarks, which the report repeats. @param {Tables} reply @param {Tables} fresh If none is open. */
function studyFor({ free_name, gives }, fresh = blankStudy()) {
  if (!state.draft) open({ name: free_name, base: "", tables: { ...fresh, title: free_name.replace(/\.toml$/, "") } });
  closeDialog();
  return putList(tables(), ["remarks"], [...new Set([...listAt(tables(), ["remarks"]), ...(gives.remarks ?? [])])]);
}

/** @param {Tables} study */
function withoutIdleExamples(study) {
  const used = soilKeys(study).map((key) => at(study, key));
  const idle = namesAt(study, ["soils"]).filter((name) => !used.includes(name) && isUntouchedExample(study, name));
  return idle.reduce((own, name) => put(own, ["soils", name], undefined), study);
}

/** @param {Tables} reply @param {(slope: Tables, named: (name: string) => unknown) => Tables[]} [layers] For the slope on show. */
function useSoils(reply, layers) {
  let study = studyFor(reply);
  const names = new Map();
  for (const [wanted, soil] of Object.entries(reply.gives.soils)) {
    const added = withSoil(study, wanted, soil);
    study = added.study;
    names.set(wanted, added.name);
  }
  const own = slope();
  if (own && layers) {
    const chosen = layers(own, (name) => names.get(name));
    const keys = own.surface === "infinite" ? { soil: chosen[0].soil } : { soil: undefined, layers: chosen };
    const replaced = layersOf(own).filter((layer, index) => layer.soil !== chosen[index]?.soil);
    const olds = replaced.map((layer) => layer.soil);
    const news = [...names.values()].filter((name) => chosen.some((layer) => layer.soil === name));
    const carried = withSoilKeysCarried(study, olds, news);
    study = withoutIdleExamples(putKeys(carried.study, partPath(), keys));
    set({ notice: carried.notes.join("\n") });
  }
  edit(study);
  set({ tab: "soils" });
}

/** Each section is a new slope, with the top soil of the one on show. @param {Tables} reply */
function useGround(reply) {
  const isNew = !state.draft;
  let study = studyFor(reply);
  let soil = layersOf(slope() ?? {})[0]?.soil;
  if (!soil) ({ study, name: soil } = withSoil(study));
  const { keys, notes } = slopeKeysCarried((!isNew && slope()) || {});
  if (isNew) study = put(study, ["slopes"], undefined);
  const index = listAt(study, ["slopes"]).length;
  for (const { name, ground } of reply.gives.sections) {
    study = append(study, ["slopes"], { name: freeSlopeName(study, name), ground, layers: [{ soil }], ...keys });
  }
  edit(study, { part: { kind: "slopes", index, section: "" } });
  fitView({ onceAnswered: true });
  set({ tab: "shape", notice: [say("read.ground_soil", { soil }), ...notes].join("\n") });
}

/** @param {Tables} reply */
function useRecentRain(reply) {
  studyFor(reply);
  draft().recentRain = reply.gives.rain;
  keepDraft();
  set({ tab: "act" });
}

/** It takes the place of any other record, and of that one's choices. @param {Tables} reply */
function useRainRecord(reply) {
  const study = studyFor(reply);
  const gone = "record return_periods sheet section columns units encoding date_order year".split(" ");
  edit(putKeys(study, ["rain"], { ...Object.fromEntries(gone.map((key) => [key, undefined])), ...reply.gives.rain }));
  set({ tab: "soils" });
}

/** @param {Tables} reply */
function useOnMap(reply) {
  const study = studyFor(reply, { format: 1 });
  const soil = isTable(study.terrain) ? study.terrain.soil : layersOf(slope() ?? {})[0]?.soil;
  edit(putKeys(study, ["terrain"], { ...reply.gives, soil }));
  set({ tab: "act" });
}

/** The buttons for what can be done with a file that was read. @param {Tables} reply */
export function usesOf(reply) {
  const { kind, gives, free_name } = reply;
  const offer = (/** @type {string} */ label, /** @type {() => void} */ use, isFirst = true) =>
    button(label, use, { key: label, class: isFirst ? "primary" : "" });
  const onlyAdd = () => offer(say("read.only_add"), () => useSoils(reply), false);
  const asTop = (/** @type {string} */ soil) =>
    offer(say("read.as_top", { name: soil }), () =>
      useSoils(reply, (own, named) => put(layersOf(own), [0, "soil"], named(soil))),
    );
  const asLayers = (/** @type {Tables[]} */ profile) =>
    offer(
      gives.profiles.length > 1 ? say("read.as_layers_from", { name: profile[0].soil }) : say("read.as_layers"),
      () => useSoils(reply, (_, named) => profile.map((layer) => ({ ...layer, soil: named(layer.soil) }))),
    );
  /** @type {Record<string, () => import("../core/dom.js").Leaf[]>} */
  const offers = {
    survey: () => [offer(say("read.open"), () => open({ name: free_name, base: "", tables: gives }))],
    lab: () => [onlyAdd(), ...Object.keys(gives.soils).slice(0, 4).map(asTop)],
    log: () => [onlyAdd(), ...gives.profiles.slice(0, 4).map(asLayers)],
    ground: () => [offer(say("read.as_slopes"), () => useGround(reply))],
    rain: () => [
      offer(say("read.as_record"), () => useRainRecord(reply), false),
      offer(say("read.as_recent"), () => useRecentRain(reply)),
    ],
    dem: () => [offer(say("read.for_map"), () => useOnMap(reply))],
    houses: () => [
      state.draft?.document.tables.terrain ? offer(say("read.for_map"), () => useOnMap(reply)) : say("read.dem_first"),
    ],
  };
  return offers[kind]();
}
