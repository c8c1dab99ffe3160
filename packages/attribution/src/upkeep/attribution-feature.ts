import type { Feature } from "@tracenote/connector";
import { openTeam } from "@tracenote/overlap";
import { errorMessage, logFault } from "@tracenote/state";
import { listCheckouts, saveCheckout } from "./checkouts.js";
import { BACKGROUND_MS, keepUp } from "./keep-up.js";
import { notesProblem } from "./sync-notes.js";

const FLUSH_MS = 120_000;

/** Writes notes and the hooks' cache in the background. It stays off the network. */
export const attributionFeature: Feature = {
  name: "attribution",

  // Reading commands wait for this, so it only marks the work.
  update(sessions, { home }) {
    const roots = new Set(sessions.flatMap(({ context }) => context.local.checkout ?? []));
    for (const root of roots) saveCheckout(home, { root, isDue: true });
  },

  async send(runtime, now) {
    const { home } = runtime;
    const left: string[] = [];
    let hasMore = false;
    // A person's commit runs no hook, so `flush` looks everywhere.
    for (const { root } of listCheckouts(home).filter(({ isDue }) => isDue || now)) {
      try {
        saveCheckout(home, { root, isDue: false });
        if (await keepUp(openTeam(runtime, root), { forMs: now ? FLUSH_MS : BACKGROUND_MS })) continue;
        saveCheckout(home, { root, isDue: true });
        hasMore = true;
      } catch (error) {
        logFault(home, "noting commits", error);
        left.push(`The commits of ${root} could not be noted: ${errorMessage(error)}`);
      }
    }
    return { left, againInMs: hasMore && !now ? BACKGROUND_MS : undefined };
  },

  check(runtime, root) {
    const message = root && notesProblem(openTeam(runtime, root));
    return message ? [{ level: "warning", message }] : [];
  },
};
