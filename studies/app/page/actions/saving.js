// Saving the study as a file. No file is replaced unasked, but for the one that this draft itself last wrote.

import { button, closeDialog, dialogButtons, hint, labelled } from "../core/controls.js";
import { h } from "../core/dom.js";
import { keepDraft } from "../core/keeping.js";
import { isHeldByTyping } from "../core/refusals.js";
import { call, orTell } from "../core/server.js";
import { draft, set, state } from "../core/state.js";
import { say } from "../core/words.js";

const BRIEFLY = 4000; // ms

/** @param {string} name @param {string} seal Of the file that may be replaced. */
async function write(name, seal) {
  const own = draft();
  const document = { ...own.document, name };
  closeDialog();
  const reply = await orTell(call("save", { document, seal }));
  if (!reply) return;
  if (reply.exists) return askToReplace(name, reply.exists, reply.free_name);
  Object.assign(own, { document: { ...own.document, name }, saved: document.tables, seal: reply.seal });
  keepDraft();
  if (state.answers.trouble?.faults) return set({ notice: say("save.saved_with_faults", { name }) });
  const notice = say("save.saved", { name });
  set({ notice });
  setTimeout(() => state.notice === notice && set({ notice: "" }), BRIEFLY);
}

/** @param {string} name @param {string} seal @param {string} free */
function askToReplace(name, seal, free) {
  const dialog = () => [
    h("h2", {}, say("save.exists", { name })),
    dialogButtons(
      button(say("save.replace"), () => write(name, seal)),
      button(say("save.instead", { name: free }), () => write(free, ""), { class: "primary" }),
    ),
  ];
  set({ dialog });
}

export function saveAs() {
  if (isHeldByTyping()) return;
  let { name } = draft().document;
  const go = () => write(/\.toml$/i.test(name.trim()) ? name.trim() : `${name.trim()}.toml`, "");
  const onkeydown = (/** @type {KeyboardEvent} */ event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    go();
  };
  const dialog = () => [
    h("h2", {}, say("save.title")),
    labelled(say("save.name"), h("input", { value: name, oninput: (event) => (name = event.target.value), onkeydown })),
    hint(say("start.folder", { folder: state.home?.folder ?? "" })),
    dialogButtons(button(say("bar.save"), go, { class: "primary" })),
  ];
  set({ dialog });
}

export function save() {
  if (isHeldByTyping()) return;
  const { document, seal } = draft();
  return seal ? write(document.name, seal) : saveAs();
}
