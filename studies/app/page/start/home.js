// The first screen: unsaved work, a blank slope, a file, or a bundled case.

import { button, closeDialog, dialogButtons, hint, signButton } from "../core/controls.js";
import { h } from "../core/dom.js";
import { call, orTell } from "../core/server.js";
import { set, state } from "../core/state.js";
import { say } from "../core/words.js";
import { fileButton, readFile } from "./dropping.js";
import { loadHome, openBlank, openCase, openDraft } from "./opening.js";

/** @import { Child } from "../core/dom.js" */
/** @import { Home } from "../core/types.js" */

/** @param {Home["drafts"][number]} own */
function askToDiscard({ id, name }) {
  const discard = async () => {
    closeDialog();
    await orTell(call("discard", { id }));
    await loadHome();
  };
  set({
    dialog: () => [
      h("h2", {}, say("start.discard_it", { name })),
      dialogButtons(button(say("start.discard"), discard)),
    ],
  });
}

/** @param {string} name @param {string} about @param {() => unknown} go */
function tile(name, about, go) {
  return button([h("strong", {}, name), h("span.hint", {}, about)], go, { class: "tile" });
}

/** @param {Home["drafts"][number]} own */
function draftTile(own) {
  const time = new Date(1000 * own.time).toLocaleString(state.lang, { dateStyle: "medium", timeStyle: "short" });
  const cross = signButton("×", `${say("start.discard")}: ${own.name}`, () => askToDiscard(own));
  const resume = tile(own.name, time, () => openDraft(own.id));
  return h("div.with-cross", { key: own.id }, resume, cross);
}

/** @param {string} title @param {Child[]} tiles */
function shelf(title, tiles) {
  return tiles.length > 0 && h("section", { key: title }, h("h2", {}, title), h("div.tiles", {}, ...tiles));
}

/** @param {Home} home */
export function homeView({ drafts, cases, studies, folder }) {
  const files = studies.map((name) => tile(name, "", () => readFile(name)));
  const examples = cases.map(({ name, about }) => tile(name, about, () => openCase(name)));
  const way = (/** @type {string} */ key, /** @type {Child} */ control) =>
    h("section.way", { class: key }, h("h2", {}, say(`start.${key}`)), hint(say(`start.about_${key}`)), control);
  return h(
    "main.home",
    {},
    h("h1", {}, say("start.question")),
    h("p", {}, say("start.purpose")),
    shelf(say("start.unsaved"), drafts.map(draftTile)),
    h(
      "div.ways",
      {},
      way("draw", button(say("start.blank"), openBlank, { class: "primary" })),
      way("drop", fileButton(say("start.choose"))),
    ),
    shelf(say("start.in_folder"), files),
    shelf(say("start.cases"), examples),
    hint(say("start.folder", { folder })),
    hint(`${say("results.screening")} ${say("start.translation")}`),
  );
}
