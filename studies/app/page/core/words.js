// The page's words, which the server reads from words.toml.

import { state } from "./state.js";

/** @import { Trouble } from "./types.js" */

export const LANGUAGES = ["en", "id"];
/** @type {Record<string, string[]>} */
let words = {};

export async function loadWords() {
  words = await (await fetch("/api/words")).json();
}

/** @param {string} key @param {Record<string, string | number>} values */
export function say(key, values = {}) {
  if (!(key in words)) throw new Error(`words.toml lacks ${key}`);
  const sentence = words[key][LANGUAGES.indexOf(state.lang)];
  return sentence.replace(/\{(\w+)\}/g, (_, name) => String(values[name]));
}

/** @param {string} key */
export function inEveryLanguage(key) {
  return words[key];
}

/** The name of a key of a study or a sheet, or else the key itself. @param {string} key */
export function term(key) {
  return `key.${key}` in words ? say(`key.${key}`) : key;
}

/** @param {Trouble} trouble @returns {string[]} */
export function troubleTexts(trouble) {
  return [
    ...(trouble.refused ? [say(`refused.${trouble.refused.code}`, trouble.refused.values)] : []),
    ...(trouble.faults ?? []).map((fault) => `${fault.place}: ${fault.message}`),
    ...(trouble.more_faults ? [say("results.more_faults", { count: trouble.more_faults })] : []),
    ...(trouble.failed ?? []),
  ];
}
