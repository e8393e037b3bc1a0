// What stands around every screen: the bar, the server's state, notices and dialogs.

import { save, saveAs } from "./actions/saving.js";
import { askAfresh } from "./core/answers.js";
import { button, closeDialog, signButton } from "./core/controls.js";
import { h } from "./core/dom.js";
import { isSaved } from "./core/keeping.js";
import { set, state } from "./core/state.js";
import { history, redo, undo } from "./core/study.js";
import { LANGUAGES, say } from "./core/words.js";
import { fileButton } from "./start/dropping.js";
import { homeView } from "./start/home.js";
import { goHome, loadHome } from "./start/opening.js";
import { workspace } from "./workspace.js";

/** @import { Draft } from "./core/state.js" */

/** @type {Record<string, string>} */
const LANGUAGE_NAMES = { en: "English", id: "Bahasa Indonesia" };

/** The server words the answers, so they are asked for again. @param {string} lang */
function speak(lang) {
  sessionStorage.setItem("lang", lang);
  set({ lang, notice: "" });
  askAfresh();
  loadHome();
}

/** @param {Draft} own */
function studyButtons(own) {
  const mark = isSaved(own) ? "" : say("bar.unsaved");
  return [
    h("span.file", {}, h("span", {}, own.document.name), h("span.unsaved", {}, mark)),
    h(
      "div.tools",
      {},
      signButton("↶", say("bar.undo"), undo, { disabled: !history.done.length }),
      signButton("↷", say("bar.redo"), redo, { disabled: !history.undone.length }),
      fileButton(say("bar.add_file")),
      own.seal && button(say("bar.save_as"), saveAs),
      button(say("bar.save"), save, { class: "primary" }),
    ),
  ];
}

function bar() {
  const languages = LANGUAGES.map((lang) => {
    const more = { "aria-pressed": lang === state.lang, "aria-label": LANGUAGE_NAMES[lang], lang };
    return button(lang.toUpperCase(), () => speak(lang), more);
  });
  const home = button(state.draft ? "‹ Lereng" : "Lereng", goHome, { class: "brand", title: say("bar.home") });
  return h("header.bar", {}, home, state.draft && studyButtons(state.draft), h("div.chips", {}, languages));
}

function notice() {
  const close = signButton("×", say("bar.close"), () => set({ notice: "" }));
  return h("div.notices", { role: "status" }, state.notice && h("p.notice", {}, h("span", {}, state.notice), close));
}

export function frame() {
  const screen = state.draft ? workspace() : state.home && homeView(state.home);
  return [
    state.isOffline && h("p.banner.offline", { key: "offline", role: "alert" }, say("refused.offline")),
    state.isCompiling && h("p.banner", { key: "compiling", id: "compiling", role: "status" }, say("bar.compiling")),
    // With no server, further work could not be kept.
    h("div.screen", { inert: state.isOffline }, bar(), screen),
    !state.dialog && notice(),
    state.dialog && h("dialog", { oncancel: closeDialog }, state.dialog(), notice()),
  ];
}
