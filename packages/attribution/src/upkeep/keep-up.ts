import { join } from "node:path";
import type { Team } from "@tracenote/overlap";
import { waitForLock } from "@tracenote/state";
import { readKnownThreads } from "../blame/known-threads.js";
import { refreshAuthors } from "../cache/refresh-authors.js";
import { noteCommits } from "../notes/note-commits.js";
import { removeStaleLocks } from "../notes/stale-locks.js";

/** The cache only adds line numbers to a model's context, so nobody waits long for it. */
const AUTHORS_MS = 1000;
const LOCK_WAIT_MS = 30_000;
/** The worker also has threads to send, so it does a little at a time. */
export const BACKGROUND_MS = 1000;

export interface Upkeep {
  /** How long commits may be noted for. The rest wait for the next time. */
  forMs: number;
  /** Runs once this clone's notes are written, and before any are read. */
  exchange?(): Promise<void>;
}

/** Notes new commits and refreshes the hooks' cache, one process at a time. `false` if work is left. */
export async function keepUp(team: Team, { forMs, exchange }: Upkeep): Promise<boolean> {
  const lock = await waitForLock(join(team.dir, "attribution.lock"), LOCK_WAIT_MS);
  if (!lock) return false;
  try {
    await removeStaleLocks(team.repo.commonDir);
    const known = readKnownThreads(team);
    const isNoted = await noteCommits(team, known, Date.now() + forMs);
    await exchange?.();
    return (await refreshAuthors(team, known, Date.now() + AUTHORS_MS)) && isNoted;
  } finally {
    lock.release();
  }
}
