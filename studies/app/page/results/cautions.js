// What a reader must know to trust the figures. Every condition's cautions are shown, since the verdict heeds them all.

import { isCurrent } from "../core/answers.js";
import { bullets } from "../core/controls.js";
import { h } from "../core/dom.js";
import { state } from "../core/state.js";
import { tables } from "../core/study.js";
import { listAt } from "../core/tables.js";
import { say } from "../core/words.js";

/** The slope's and the wall's results in each condition that is up to date. */
function currentResults() {
  const { figures, sketch } = state.answers;
  return (sketch?.conditions ?? []).flatMap(({ name, label }) => {
    const own = figures.get(name);
    return own && isCurrent(own) ? [own.slope, own.wall].flatMap((part) => (part ? [{ label, ...part }] : [])) : [];
  });
}

/** Each once, with its conditions unless it holds in all. @param {boolean} areGrave */
function cautionTexts(areGrave) {
  const [{ conclusion, remarks, sketch }, results] = [state.answers, currentResults()];
  const all = [...results, ...(conclusion && isCurrent(conclusion) ? [conclusion] : [])].flatMap((own) => own.cautions);
  const texts = new Set([...remarks, ...all].filter((own) => own.is_grave === areGrave).map((own) => own.text));
  return [...texts].map((text) => {
    const having = results.filter(({ cautions }) => cautions.some((own) => own.text === text));
    const labels = new Set(having.map((own) => own.label));
    const isOfSome = labels.size > 0 && labels.size !== sketch?.conditions.length;
    return isOfSome ? `(${[...labels].join(", ")}) ${text}` : text;
  });
}

/** They can change the verdict, and so stand next to it. */
export function graveCautions() {
  return cautionTexts(true).map((text) => h("p.grave.caution", {}, text));
}

export function otherCautions() {
  const notes = [...cautionTexts(false), ...listAt(tables(), ["notes"]).map(String)];
  const title = h("h3", {}, say("results.cautions"));
  return notes.length > 0 && h("section.block", { id: "cautions", key: "cautions" }, title, bullets(notes));
}

export function assumedNote() {
  const names = [...new Set(currentResults().flatMap((own) => own.assumed))].join(", ");
  return names && h("p.caution", { id: "assumed", key: "assumed" }, say("results.assumed", { names }));
}
