// Talking to the server. A lost connection comes back as a refusal like any other.

import { set, state } from "./state.js";
import { troubleTexts } from "./words.js";

/** @import { Tables } from "./types.js" */

function offline() {
  set({ isOffline: true });
  return { refused: { code: "offline", values: {} } };
}

/** @param {string} address @param {BodyInit} body @param {AbortSignal} [signal] */
async function post(address, body, signal) {
  const response = await fetch(address, { method: "POST", body, signal });
  if (!response.ok) throw new Error(response.statusText);
  return response;
}

/** @param {object} request */
function inLanguage(request) {
  return JSON.stringify({ lang: state.lang, ...request });
}

/** @param {string} name @param {object} request @returns {Promise<Tables>} */
export function call(name, request = {}) {
  return post(`/api/${name}`, inLanguage(request))
    .then((response) => response.json())
    .catch(offline);
}

/** @param {Tables} reply */
export function isTrouble(reply) {
  return Boolean(reply.refused || reply.faults);
}

/** The reply, or else null once the user has been told why not. @param {Promise<Tables>} pending */
export async function orTell(pending) {
  const reply = await pending;
  if (isTrouble(reply)) set({ notice: troubleTexts(reply).slice(0, 3).join("\n") });
  return isTrouble(reply) ? null : reply;
}

/** @param {File} file @returns {Promise<Tables>} */
export function upload(file) {
  return post(`/api/upload?name=${encodeURIComponent(file.name)}`, file)
    .then((response) => response.json())
    .catch(offline);
}

/**
 * Hand on each line of an answer that comes in steps.
 * @param {string} name @param {object} request @param {AbortSignal} signal @param {(reply: Tables) => void} take
 */
export async function stream(name, request, signal, take) {
  try {
    const response = await post(`/api/${name}`, inLanguage(request), signal);
    const reader = /** @type {ReadableStream} */ (response.body).pipeThrough(new TextDecoderStream()).getReader();
    let rest = "";
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = (rest + chunk.value).split("\n");
      rest = lines.pop() ?? "";
      for (const line of lines) take(JSON.parse(line));
    }
    if (rest) take(JSON.parse(rest));
  } catch {
    if (!signal.aborted) take(offline());
  }
}

/**
 * A task that never runs twice at once. If it is asked for while it runs, it runs once more.
 * @param {() => Promise<void>} task
 */
export function oneAtATime(task) {
  let [isRunning, isWanted] = [false, false];
  return async () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    try {
      while (isWanted) {
        isWanted = false;
        await task();
      }
    } finally {
      isRunning = false;
    }
  };
}
