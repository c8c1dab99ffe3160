import { rmSync } from "node:fs";
import { join } from "node:path";
import { errorMessage, listDir, logFault, touch, waitForLock } from "@tracenote/state";
import { completeJournal } from "../journal/complete-journal.js";
import { activeDir, activePath } from "../journal/places.js";
import { readJournal, readOn } from "../journal/read-journal.js";
import { idleTime, readSession } from "../journal/read-session.js";
import type { Runtime, Session } from "../program/feature.js";
import { type Progress, readProgress, saveProgress, stampOf, transcriptStamp } from "./progress.js";
import { queueTrace } from "./queue-trace.js";

/** A transcript can lag its hooks, so a session is complete only after this much quiet. */
export const SETTLE_MS = 1500;
/** An ended session is watched for this long, in case its transcript gains a last row. */
const RETIRE_MS = 10 * 60_000;
const LOCK_WAIT_MS = 30_000;
export const SESSIONS_AT_ONCE = 50;
export const STILL_BUSY = "Another Tracenote process is still busy with the latest events.";

/** One process at a time works on sessions. */
export const lockSessions = (home: string) => waitForLock(join(home, "catch-up.lock"), LOCK_WAIT_MS);

export interface CatchUp {
  /** A session changed a moment ago, and its transcript may yet. */
  isSettling: boolean;
  /** The endpoints of traces that are due but not in the outbox. */
  owedTo: string[];
  failures: string[];
}

/**
 * All the local work on active sessions: copies their transcripts, hands them to each feature, and queues the traces
 * that are due. It uses no network. With `now`, it does not wait for a session to settle.
 */
export async function catchUp(runtime: Runtime, { now = false } = {}): Promise<CatchUp> {
  const { home } = runtime;
  const result: CatchUp = { isSettling: false, owedTo: [], failures: [] };
  const ids = listDir(activeDir(home));
  if (ids.length === 0) return result;
  const lock = await lockSessions(home).catch(errorMessage);
  if (typeof lock !== "object") return { ...result, failures: [lock ?? STILL_BUSY] };
  try {
    for (let i = 0; i < ids.length && lock.refresh(); i += SESSIONS_AT_ONCE) {
      await catchUpOn(runtime, ids.slice(i, i + SESSIONS_AT_ONCE), now, result);
    }
  } finally {
    lock.release();
  }
  return result;
}

/** Whether any session has changed since the last {@link catchUp}. */
export function isBehind(home: string): boolean {
  return listDir(activeDir(home)).some((id) => {
    const progress = readProgress(home, id);
    return progress.stamp !== stampOf(home, id, transcriptStamp(progress));
  });
}

async function catchUpOn(runtime: Runtime, ids: string[], now: boolean, result: CatchUp): Promise<void> {
  const { home, features } = runtime;
  const attempt = async (source: string, work: () => unknown) => {
    try {
      await work();
      return true;
    } catch (error) {
      logFault(home, source, error);
      result.failures.push(`${source}: ${errorMessage(error)}`);
      return false;
    }
  };

  const changed: { id: string; progress: Progress; stamp: string; session?: Session }[] = [];
  for (const id of ids) {
    await attempt(`session ${id}`, () => {
      const progress = readProgress(home, id);
      const before = stampOf(home, id, transcriptStamp(progress));
      if (progress.stamp !== before || progress.owedTo)
        changed.push({ id, progress, ...advance(runtime, id, progress, now) });
      else if (progress.isOver && idleTime(home, id) > RETIRE_MS) retire(home, id, progress);
      if (progress.owedTo) result.owedTo.push(progress.owedTo);
      result.isSettling ||= Math.abs(idleTime(home, id)) < SETTLE_MS;
    });
  }

  const sessions = changed.flatMap(({ session, progress, stamp }) =>
    session && stamp !== progress.stamp ? session : [],
  );
  let isTakenIn = true;
  for (const feature of sessions.length > 0 ? features : []) {
    isTakenIn = (await attempt(feature.name, () => feature.update?.(sessions, runtime))) && isTakenIn;
  }
  for (const { id, progress, stamp } of changed) {
    await attempt(`session ${id}`, () => saveProgress(home, id, isTakenIn ? { ...progress, stamp } : progress));
  }
}

function advance(runtime: Runtime, id: string, progress: Progress, now: boolean): { stamp: string; session?: Session } {
  const { home } = runtime;
  const journal = readJournal(home, id);
  const { context } = journal;
  if (context?.local.transcript) {
    progress.transcript = { host: context.host, path: context.local.transcript, sessionId: context.session_id };
  }
  // Each size is taken before its reading, so that what arrives meanwhile counts as a change.
  const transcripts = transcriptStamp(progress);
  completeJournal(runtime, journal);
  const stamp = stampOf(home, id, transcripts);
  const session = readSession(runtime, id, readOn(home, journal));
  // What a later release wrote keeps the session active, so that one can still finish it.
  progress.isOver = session?.trace.status !== "running" && journal.skipped.newer === 0;
  if (session) queueTrace(runtime, session, progress, now || Math.abs(idleTime(home, id)) >= SETTLE_MS);
  return { stamp, session };
}

function retire(home: string, id: string, progress: Progress): void {
  rmSync(activePath(home, id), { force: true });
  // A hook may have written to the session just now, and found the marker still there.
  if (progress.stamp !== stampOf(home, id, transcriptStamp(progress))) touch(activePath(home, id));
}
