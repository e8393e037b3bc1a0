// The tab that shows the study file itself, where any key can be changed.

import { bullets, button, hint } from "../core/controls.js";
import { h } from "../core/dom.js";
import { call, isTrouble, oneAtATime } from "../core/server.js";
import { draft, hasTypedText, redraw, set, state } from "../core/state.js";
import { edit } from "../core/study.js";
import { say, troubleTexts } from "../core/words.js";

/** The `text` of the study as it was in `of`. What is `typed` stays until it is applied or given up. */
const sheet = {
  of: /** @type {unknown} */ (null),
  draft: "",
  text: "",
  typed: /** @type {string | null} */ (null),
  faults: /** @type {string[]} */ ([]),
};

const fetchText = oneAtATime(async () => {
  const document = state.draft?.document;
  if (!document || sheet.of === document) return;
  const reply = await call("text", { document });
  Object.assign(sheet, { of: document, text: reply.text ?? "", faults: troubleTexts(reply) });
  redraw();
});

/** @param {string | null} typed */
function type(typed) {
  Object.assign(sheet, { typed, faults: [] });
  set({ typedIn: typed === null ? "" : draft().id });
}

async function apply() {
  const own = draft();
  const reply = await call("parse", { name: own.document.name, text: sheet.typed });
  if (own !== state.draft) return;
  sheet.faults = troubleTexts(reply);
  if (!isTrouble(reply)) {
    sheet.text = reply.document.base;
    type(null);
    edit(reply.document.tables, { base: reply.document.base });
  }
  redraw();
}

export function textTab() {
  if (sheet.draft !== draft().id) {
    Object.assign(sheet, { draft: draft().id, typed: null, text: "" });
    state.typedIn = "";
  }
  const isBehind = sheet.of !== draft().document;
  if (isBehind && !hasTypedText()) fetchText();
  return [
    h(
      "div.buttons",
      {},
      button(say("text.apply"), apply, { class: "primary", disabled: !hasTypedText() }),
      button(say("text.give_up"), () => type(null), { disabled: !hasTypedText() }),
      hint(say(isBehind && hasTypedText() ? "text.behind" : "text.how")),
    ),
    bullets(sheet.faults, "faults"),
    h("textarea.source", {
      spellcheck: "false",
      wrap: "off",
      readonly: isBehind && !hasTypedText(),
      "aria-label": say("tab.text"),
      value: sheet.typed ?? sheet.text,
      oninput: (event) => type(event.target.value),
    }),
  ];
}
