// The screen of an open study: the drawing, the tabs that edit it, and the results.

import { actionsTab } from "./actions/actions.js";
import { cameFrom } from "./actions/map.js";
import { button, select } from "./core/controls.js";
import { h } from "./core/dom.js";
import { isSaved } from "./core/keeping.js";
import { draft, set, state } from "./core/state.js";
import { choose, edit, partsOf, tables } from "./core/study.js";
import { listAt } from "./core/tables.js";
import { say } from "./core/words.js";
import { canvas } from "./drawing/canvas.js";
import { conditionsTab } from "./editor/conditions.js";
import { withNewSlope } from "./editor/naming.js";
import { shapeTab } from "./editor/shape.js";
import { soilsTab } from "./editor/soils.js";
import { textTab } from "./editor/text.js";
import { worksTab } from "./editor/works.js";
import { headline } from "./results/headline.js";
import { results, verdict } from "./results/results.js";
import { tabOf } from "./results/trouble.js";
import { openDraft } from "./start/opening.js";

/** @type {Record<string, () => import("./core/dom.js").Child>} */
const TABS = {
  results,
  shape: shapeTab,
  soils: soilsTab,
  works: worksTab,
  conditions: conditionsTab,
  act: actionsTab,
  text: textTab,
};
const NARROW = window.matchMedia("(max-width: 899px)"); // as in layout.css

function partChooser() {
  const [parts, { part }, sections] = [partsOf(tables()), draft(), state.answers.sketch?.sections ?? []];
  const chosen = parts.findIndex((own) => own.kind === part.kind && own.index === part.index);
  const names = parts.map((own, index) => [String(index), own.name]);
  const add = () => {
    const index = listAt(tables(), ["slopes"]).length;
    edit(withNewSlope(tables()), { part: { kind: "slopes", index, section: "" } });
    set({ tab: "shape" });
  };
  const chooseSection = (/** @type {string} */ section) => choose({ ...part, section });
  const ofFile = sections.map((own) => [own, own]);
  return h(
    "div.parts",
    {},
    parts.length > 0 &&
      h(
        "label",
        {},
        say("shape.slope"),
        select(String(chosen), names, (index) => choose(parts[Number(index)]), { id: "part" }),
      ),
    ofFile.length > 0 &&
      select(state.answers.sketch?.name ?? "", ofFile, chooseSection, { "aria-label": say("key.section") }),
    button(`+ ${say("shape.slope")}`, add),
  );
}

/** A way back to the map that a section came from, or to work on the same file that was never saved. */
function wayBack() {
  const own = draft();
  const map = cameFrom.get(own.id);
  const toMap = async () => (await openDraft(map ?? "")) && set({ tab: "act" });
  if (map) return h("p.banner", {}, button(`← ${say("act.back_to_map")}`, toMap, { class: "link" }));
  const earlier = isSaved(own) && !own.seal && state.home?.drafts.find(({ name }) => name === own.document.name);
  if (!earlier) return null;
  const restore = button(say("start.restore"), () => openDraft(earlier.id), { class: "link" });
  return h("p.banner", {}, say("start.has_unsaved", { name: earlier.name }), " ", restore);
}

/** @param {string[]} names */
function tabs(names) {
  const chosen = names.includes(state.tab) ? state.tab : names[0];
  const faulty = (state.answers.trouble?.faults ?? []).map((own) => tabOf(own.path));
  const isRunning = state.jobs.some((own) => own.state === "running");
  const buttons = names.map((name) => {
    const mark = faulty.includes(name) ? "has-fault" : name === "act" && isRunning ? "is-running" : "";
    const more = { key: name, role: "tab", "aria-selected": name === chosen, "data-mark": mark };
    return button(say(`tab.${name}`), () => set({ tab: name }), more);
  });
  const panel = h("div.panel", { key: chosen, role: "tabpanel" }, TABS[chosen]());
  return h("section.editor", {}, h("div.tabs", { role: "tablist" }, buttons), panel);
}

export function workspace() {
  if (!partsOf(tables()).length) {
    return h("main.bare", {}, wayBack(), partChooser(), tabs(["act", "soils", "conditions", "text"]));
  }
  const names = Object.keys(TABS).filter((name) => NARROW.matches || name !== "results");
  return h(
    "main.workspace",
    { "data-tab": state.tab },
    h(
      "section.stage",
      {},
      wayBack(),
      NARROW.matches && partChooser(),
      headline(),
      canvas(),
      NARROW.matches && verdict(),
    ),
    tabs(names),
    !NARROW.matches && h("aside.results", { "aria-label": say("tab.results") }, partChooser(), verdict(), results()),
  );
}
