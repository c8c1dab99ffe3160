import { existsSync } from "node:fs";
import { join } from "node:path";
import { isLocked, logFault } from "@tracenote/state";

export const workerLockPath = (home: string) => join(home, "worker.lock");

/** Starts the background worker unless one is running. With `TRACENOTE_WORKER=off`, its work waits for the next command. */
export function startWorker(home: string, program: string): void {
  if (process.env.TRACENOTE_WORKER === "off" || !existsSync(home) || isLocked(workerLockPath(home))) return;
  const onError = (error: unknown) => logFault(home, "worker start", error);
  // Loaded only here: it costs a tenth of a Node start.
  import("node:child_process")
    .then(({ spawn }) => {
      // A host waits for any child that holds the hook's output. The folder is ours, so that the repo can be deleted.
      const options = { detached: true, stdio: "ignore", windowsHide: true, cwd: home } as const;
      spawn(process.execPath, [program, "worker"], { ...options, env: { ...process.env, TRACENOTE_HOME: home } })
        .on("error", onError)
        .unref();
    })
    .catch(onError);
}
