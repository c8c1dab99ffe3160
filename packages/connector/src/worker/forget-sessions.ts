import { rmSync } from "node:fs";
import { heldPath } from "../hook/held-context.js";
import { activePath, journalPath } from "../journal/places.js";
import { readSession } from "../journal/read-session.js";
import type { Runtime } from "../program/feature.js";
import { lockSessions, SESSIONS_AT_ONCE, STILL_BUSY } from "./catch-up.js";
import { progressPath } from "./progress.js";
import { sendAll } from "./send-all.js";

/** Deletes sessions for good, and withdraws what was shared of them. It gives the network work that is left. */
export async function forgetSessions(runtime: Runtime, ids: readonly string[]): Promise<string[]> {
  const { home, features } = runtime;
  const lock = await lockSessions(home);
  if (!lock) throw new Error(STILL_BUSY);
  try {
    for (let i = 0; i < ids.length && lock.refresh(); i += SESSIONS_AT_ONCE) {
      const some = ids.slice(i, i + SESSIONS_AT_ONCE);
      const sessions = some.flatMap((id) => readSession(runtime, id) ?? []);
      for (const feature of features) await feature.forget?.(sessions, runtime);
      // The journal goes last, so that after a failure the session can still be named.
      for (const id of some)
        for (const pathOf of [activePath, progressPath, heldPath, journalPath])
          rmSync(pathOf(home, id), { force: true });
    }
  } finally {
    lock.release();
  }
  return (await sendAll(runtime, true)).left ?? [];
}
