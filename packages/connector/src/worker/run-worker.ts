import { existsSync } from "node:fs";
import { setPriority } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { logFault, tryLock } from "@tracenote/state";
import type { Runtime } from "../program/feature.js";
import { catchUp, isBehind, SETTLE_MS } from "./catch-up.js";
import { sendAll } from "./send-all.js";
import { workerLockPath } from "./start-worker.js";

/** While it is alive anyway, the worker looks for new events this often. */
const POLL_MS = 2000;
const NICENESS = 10;

/** The background worker: one at a time, and gone when there is nothing to wait for. */
export async function runWorker(runtime: Runtime): Promise<void> {
  const { home } = runtime;
  try {
    setPriority(NICENESS);
  } catch {
    // It already runs at a lower priority.
  }
  try {
    // It must not keep the repo's folder in use, and its children must find the same state from here.
    process.env.TRACENOTE_HOME = home;
    process.chdir(home);
    // A hook that writes while the lock is being given up starts no worker, so look once more afterwards.
    while (existsSync(home) && (await work(runtime)) && isBehind(home));
  } catch (error) {
    if (existsSync(home)) logFault(home, "worker", error);
  }
}

/** `false` if it could not work, or failed: trying again at once would do no better. */
async function work(runtime: Runtime): Promise<boolean> {
  const lock = tryLock(workerLockPath(runtime.home));
  if (!lock) return false;
  try {
    while (lock.refresh()) {
      const started = Date.now();
      const { isSettling, failures } = await catchUp(runtime);
      const busyMs = Date.now() - started;
      const { againInMs } = await sendAll(runtime, false);
      if (againInMs === undefined && !isSettling) return failures.length === 0;
      // Each pass reads a session whole, so a very long one is read less often.
      await sleep(
        Math.max(Math.min(againInMs ?? POLL_MS, isSettling ? SETTLE_MS : POLL_MS), Math.min(busyMs * 5, 10_000)),
      );
    }
    return false;
  } finally {
    lock.release();
  }
}
