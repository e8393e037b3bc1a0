// The spread of FS, and the ranking of the inputs.

import { h } from "../core/dom.js";
import { shown } from "../core/numbers.js";
import { say } from "../core/words.js";

/** @import { Histogram, Ranked } from "../core/types.js" */

const [WIDTH, HEIGHT, MARGIN] = [340, 80, 12];

/** The axis always reaches FS = 1. @param {Histogram} histogram */
export function spread({ low, high, counts }) {
  const [left, right] = [Math.min(low, 0.95), Math.max(high, 1.05)];
  const x = (/** @type {number} */ fs) => MARGIN + ((fs - left) / (right - left)) * (WIDTH - 2 * MARGIN);
  const [bin, tallest] = [(high - low) / counts.length, Math.max(...counts)];
  const bars = counts.map((count, index) => {
    const [from, height] = [low + index * bin, (count / tallest) * (HEIGHT - 6)];
    const size = { x: x(from), y: HEIGHT - height, width: 0.9 * (x(from + bin) - x(from)), height };
    return h("rect", { class: from + bin / 2 < 1 ? "failing" : "standing", ...size });
  });
  const step = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20].find((own) => (right - left) / own < 8) ?? right;
  const ticks = Array.from({ length: 9 }, (_, count) => (Math.ceil(left / step) + count) * step);
  return h(
    "svg.spread",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT + 18}`, role: "img", "aria-label": say("results.spread") },
    bars,
    h("path.axis", { d: `M${MARGIN} ${HEIGHT}H${WIDTH - MARGIN}` }),
    h("path.limit", { d: `M${x(1)} 0V${HEIGHT + 3}` }),
    ticks.map((fs) => fs <= right && h("text", { x: x(fs), y: HEIGHT + 15 }, shown(fs))),
  );
}

/** @param {Ranked[]} ranked */
export function ranking(ranked) {
  const rows = ranked.map(({ name, share, assumed }) =>
    h(
      "li",
      {},
      h("span", {}, name + (assumed ? "*" : "")),
      h("progress", { max: 1, value: String(Math.min(Math.max(share, 0), 1)), "aria-hidden": true }),
      h("span.share", {}, `${Math.round(100 * Math.max(share, 0))}%`),
    ),
  );
  return h("ol.ranking", {}, rows);
}
