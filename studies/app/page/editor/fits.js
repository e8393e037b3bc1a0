// What each soil's lab file gives it, as the server fits it.

import { call } from "../core/server.js";
import { draft, redraw, state } from "../core/state.js";
import { tables } from "../core/study.js";
import { at } from "../core/tables.js";

/** @import { Tables } from "../core/types.js" */

/** @type {Map<string, { fit: Tables | null, turn: number }>} */
const known = new Map();

/** Empty for a soil with no lab file, and null until its file is read. @param {string} name @returns {Tables | null} */
export function fitOf(name) {
  const lab = at(tables(), ["soils", name, "lab"]);
  if (lab === undefined) return {};
  const key = JSON.stringify([draft().id, name, lab]);
  const last = known.get(key);
  if (last?.fit || last?.turn === state.turn) return last.fit;
  const asked = { fit: null, turn: state.turn };
  known.set(key, asked);
  call("fit", { name, lab }).then((reply) => {
    asked.fit = reply.fit ?? null;
    redraw();
  });
  return null;
}
