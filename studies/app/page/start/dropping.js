// Taking in files that are dropped or chosen.

import { button } from "../core/controls.js";
import { call, orTell, upload } from "../core/server.js";
import { set, state } from "../core/state.js";
import { open } from "../core/study.js";
import { say } from "../core/words.js";
import { showReading } from "./reading.js";
import { partedFile, relinked } from "./together.js";

/** @param {string} name */
function suffixOf(name) {
  return /\.[^.]*$/.exec(name.toLowerCase())?.[0] ?? "";
}

/** A file that is in the app's folder. @param {string} file */
export async function readFile(file) {
  const reply = await orTell(call("read", { file }));
  if (!reply) return;
  set({ notice: "" });
  if (reply.document) open(reply.document, { isUntouched: true });
  else showReading(file, reply);
}

/** The server refuses these too, but a browser would first send all of a huge file. @param {File} file */
function refusalOf({ name, size }) {
  const limit = state.home?.limits[suffixOf(name)];
  if (limit === undefined) return say("refused.bad_type", { name });
  return size > limit ? say("refused.too_large", { name, megabytes: limit / 1e6 }) : "";
}

/** All are kept, as a study's sheets or a shapefile's parts must be. The study, or else the first, is read. @param {File[]} files */
export async function takeFiles(files) {
  const refusal = files.map(refusalOf).find(Boolean);
  if (refusal) return set({ notice: refusal });
  const isStudy = (/** @type {File} */ file) => suffixOf(file.name) === ".toml";
  const isCompanion = (/** @type {string} */ name) => Boolean(state.home?.companions.includes(suffixOf(name)));
  const [studies, data] = [files.filter(isStudy), files.filter((file) => !isStudy(file))];
  const keptAs = /** @type {Map<string, string>} */ (new Map());
  const notes = [];
  for (const file of [...data, ...studies]) {
    set({ notice: say("read.reading", { name: file.name }) });
    const sent = isStudy(file) ? await relinked(file, keptAs) : file;
    if (!sent) return set({ notice: say("read.parted", { name: file.name }) });
    const reply = await orTell(upload(sent));
    if (!reply) return;
    keptAs.set(file.name, reply.file);
    const word = studies.length > 0 && !isStudy(file) ? "read.relinked" : "read.renamed";
    if (reply.file !== file.name) notes.push(say(word, { name: file.name, kept: reply.file }));
    const parted = !isStudy(file) && keptAs.size === data.length && partedFile(keptAs, isCompanion);
    if (parted) return set({ notice: say("read.parted", { name: parted }) });
  }
  const kept = [...keptAs.values()];
  const readable = kept.filter((name) => !isCompanion(name));
  const first = readable.find((name) => suffixOf(name) === ".toml") ?? readable[0];
  const others = kept.filter((name) => name !== first);
  if (others.length) notes.push(say("read.only_kept", { names: others.join(", ") }));
  set({ notice: "" });
  if (first) await readFile(first);
  set({ notice: [state.notice, ...notes].filter(Boolean).join("\n") });
}

/** @param {string} label */
export function fileButton(label) {
  return button(label, () => {
    const chooser = Object.assign(document.createElement("input"), { type: "file", multiple: true });
    chooser.onchange = () => takeFiles([...(chooser.files ?? [])]);
    chooser.click();
  });
}

export function acceptDrops() {
  const hasFiles = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes("Files");
  const mark = (/** @type {boolean} */ isOver) => document.body.classList.toggle("dropping", isOver);
  window.addEventListener("dragleave", () => mark(false));
  window.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    mark(true);
  });
  window.addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    mark(false);
    takeFiles([...(event.dataTransfer?.files ?? [])]);
  });
}
