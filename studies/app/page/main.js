// Starting the page.

import { save } from "./actions/saving.js";
import { h, patch } from "./core/dom.js";
import { hasUnkeptWork } from "./core/keeping.js";
import { hasTyping, paintWith, redraw, set, state } from "./core/state.js";
import { redo, undo } from "./core/study.js";
import { watch } from "./core/watching.js";
import { loadWords } from "./core/words.js";
import { measureCanvas } from "./drawing/canvas.js";
import { frame } from "./frame.js";
import { acceptDrops, readFile } from "./start/dropping.js";
import { loadHome, openCase, openDraft } from "./start/opening.js";

function paint() {
  patch(/** @type {Element} */ (document.getElementById("app")), h("div", {}, frame()).children);
  document.documentElement.lang = state.lang;
  document.title = state.draft ? `${state.draft.document.name} – Lereng` : "Lereng";
  const dialog = document.querySelector("dialog");
  if (dialog && !dialog.open) dialog.showModal();
  measureCanvas();
}

/** @param {KeyboardEvent} event */
function shortcut(event) {
  if (!(event.ctrlKey || event.metaKey) || !state.draft || state.dialog || state.isOffline) return;
  const [key, { target }] = [event.key.toLowerCase(), event];
  const isTyping =
    target instanceof HTMLTextAreaElement ||
    (target instanceof HTMLInputElement && target.value !== (target.dataset.shown ?? target.value));
  if (key === "s") {
    if (isTyping) target.blur();
    save();
  } else if (isTyping) return;
  else if (key === "y" || (key === "z" && event.shiftKey)) redo();
  else if (key === "z") undo();
  else return;
  event.preventDefault();
}

/** A reload goes on with its draft. Else the page opens what the command line named. */
async function openFirst() {
  const wanted = location.hash.slice(1);
  if (wanted === "start" || (/^[0-9a-f]{16}$/.test(wanted) && (await openDraft(wanted)))) return;
  if (state.home?.start.file) await readFile(state.home.start.file);
  else if (state.home?.start.case) await openCase(state.home.start.case);
}

async function start() {
  history.replaceState(null, "", `/${location.hash}`); // The token is in a cookie by now, and need not be on show.
  await Promise.all([loadWords(), loadHome()]);
  state.lang = sessionStorage.getItem("lang") ?? state.home?.start.lang ?? "en";
  if (state.lang !== "en") await loadHome();
  await openFirst();
  paintWith(paint);
  set({});
  window.addEventListener("keydown", shortcut);
  window.addEventListener("resize", redraw);
  window.addEventListener("beforeunload", (event) => {
    if (hasUnkeptWork() || hasTyping()) event.preventDefault();
  });
  acceptDrops();
  watch();
}

start();
