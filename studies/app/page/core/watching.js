// Asking the server now and then whether it is there, whether it is compiling, and how its jobs stand.

import { askAgain } from "./answers.js";
import { sendDrafts } from "./keeping.js";
import { call, isTrouble, oneAtATime } from "./server.js";
import { set, state } from "./state.js";

const EVERY = 700; // ms

export const refreshStatus = oneAtATime(async () => {
  const reply = await call("status");
  if (isTrouble(reply)) return;
  if (state.isOffline) {
    set({ isOffline: false, notice: "" });
    sendDrafts();
    askAgain();
  }
  const isSame = reply.is_compiling === state.isCompiling && JSON.stringify(reply.jobs) === JSON.stringify(state.jobs);
  if (!isSame) set({ isCompiling: reply.is_compiling, jobs: reply.jobs });
});

export function watch() {
  refreshStatus();
  setInterval(refreshStatus, EVERY);
}
