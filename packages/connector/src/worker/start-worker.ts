import { existsSync } from "node:fs";
import { join } from "node:path";
import { isLocked, logFault } from "@tracenote/state";
import { WAKE_CODE } from "../hosts/hook-command.js";

export const workerLockPath = (home: string) => join(home, "worker.lock");

/** Starts the background worker unless one is running. With `TRACENOTE_WORKER=off`, its work waits for the next command. */
export function startWorker(home: string, program: string): void {
  if (process.env.TRACENOTE_WORKER === "off" || !existsSync(home) || isLocked(workerLockPath(home))) return;
  if (shellCanDetach()) {
    process.exitCode = WAKE_CODE;
    return;
  }
  const onError = (error: unknown) => logFault(home, "worker start", error);
  // Loaded only here: it costs a tenth of a Node start.
  import("node:child_process")
    .then(({ spawn }) => {
      // A host waits for any child that holds the hook's output.
      const options = { detached: true, stdio: "ignore", windowsHide: true } as const;
      spawn(process.execPath, [program, "worker"], options).on("error", onError).unref();
    })
    .catch(onError);
}

/** Whether the installed command is running this hook, on a system that has the `setsid` that it needs. */
function shellCanDetach(): boolean {
  const { TRACENOTE_SHELL, PATH = "" } = process.env;
  return (
    Boolean(TRACENOTE_SHELL) &&
    process.platform === "linux" &&
    PATH.split(":").some((folder) => existsSync(`${folder}/setsid`))
  );
}
