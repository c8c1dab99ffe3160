import { renameSync, rmSync, statSync, utimesSync } from "node:fs";
import { createOnce, errorCode, ifPresent, readIfPresent } from "./files.js";

/** A holder that has not refreshed its lock for this long has hung, or its process id now belongs to another program. */
const STALE_MS = 5 * 60_000;
/** How long a new lock file may stay empty before its holder has written its id. */
const WRITING_MS = 2000;

export interface Lock {
  /** Call now and then during long work. `false` means that the lock was lost. */
  refresh(): boolean;
  release(): void;
}

/** Whether a live process holds the lock. */
export function isLocked(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return false;
  const age = Math.abs(Date.now() - stats.mtimeMs);
  const pid = holder(path);
  return pid ? age < STALE_MS && isRunning(pid) : age < WRITING_MS;
}

/** Takes the lock, or gives `undefined` if a live process holds it. A lock left by a dead process is taken over. */
export function tryLock(path: string): Lock | undefined {
  if (!createOnce(path, String(process.pid))) {
    if (isLocked(path) || !removeStale(path) || !createOnce(path, String(process.pid))) return undefined;
  }
  const isMine = () => holder(path) === process.pid;
  return {
    refresh() {
      if (!isMine()) return false;
      const now = new Date();
      utimesSync(path, now, now);
      return true;
    },
    release() {
      if (isMine()) rmSync(path, { force: true });
    },
  };
}

/** Moves the file aside first: of two processes that found it stale, the slower may hold the faster one's new lock. */
function removeStale(path: string): boolean {
  const aside = `${path}.${process.pid}.stale`;
  ifPresent(() => renameSync(path, aside));
  const wasLive = isLocked(aside);
  if (wasLive) renameSync(aside, path);
  else rmSync(aside, { force: true });
  return !wasLive;
}

function holder(path: string): number | undefined {
  const pid = Number(readIfPresent(path)?.toString());
  return Number.isInteger(pid) && pid > 0 ? pid : undefined;
}

/** Whether a process with this id exists and has not ended. */
export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // In a container with no init, nothing reaps a detached process that was killed, and its id stays taken.
    return !/\) Z [^)]*$/.test(readIfPresent(`/proc/${pid}/stat`)?.toString() ?? "");
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

/** Like {@link tryLock}, but waits for a live holder, for at most `waitMs`. */
export async function waitForLock(path: string, waitMs: number): Promise<Lock | undefined> {
  for (const end = Date.now() + waitMs; ; await new Promise((resolve) => setTimeout(resolve, 20))) {
    const lock = tryLock(path);
    if (lock || Date.now() >= end) return lock;
  }
}
