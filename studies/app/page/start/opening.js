// The ways into a study, and the way back to the start.

import { askAfresh } from "../core/answers.js";
import { keepDraft, restored } from "../core/keeping.js";
import { call, orTell } from "../core/server.js";
import { set } from "../core/state.js";
import { open, resume } from "../core/study.js";
import { say } from "../core/words.js";
import { blankStudy } from "../editor/templates.js";

/** @import { Home } from "../core/types.js" */

export async function loadHome() {
  const home = await orTell(call("home"));
  if (home) set({ home: /** @type {Home} */ (home) });
}

export async function goHome() {
  await keepDraft();
  window.history.replaceState(null, "", "/#start");
  set({ draft: null, notice: "" });
  askAfresh();
  await loadHome();
}

export function openBlank() {
  open({ name: say("start.new_file"), base: "", tables: blankStudy() }, { isUntouched: true });
}

/** @param {string} name */
export async function openCase(name) {
  const reply = await orTell(call("case", { name }));
  if (reply) open(reply.document, { isUntouched: true });
}

/** @param {string} id */
export async function openDraft(id) {
  const reply = await orTell(call("draft", { id }));
  if (reply) resume(restored(reply.draft));
  return Boolean(reply);
}
