import { writeSync } from "node:fs";
import { errorCode, isDisabled, stateHome } from "@tracenote/state";
import { isPaused } from "../journal/pauses.js";
import { flushInTime } from "../worker/flush-in-time.js";
import { startWorker } from "../worker/start-worker.js";
import { logHookFault } from "./fault-log.js";
import { type HookSetup, handleHook } from "./handle-hook.js";
import { parsePayload, readStdin } from "./read-stdin.js";

/**
 * The whole of `tracenote hook …`. Whatever goes wrong, it logs the cause and returns, so the process exits 0.
 * `program` is the script that runs the worker when given the argument `worker`.
 * Gives a name for the kind of work that it did, if any, which `main` returns for the code cache.
 */
export function runHook(args: readonly string[], setup: HookSetup, program: string): string | undefined {
  const { env } = process;
  if (env.TRACENOTE_CERTS) env.NODE_EXTRA_CA_CERTS = env.TRACENOTE_CERTS;
  let home: string | undefined;
  const fault = (error: unknown) => logHookFault(home, env, ["hook", ...args].join(" "), error);
  try {
    const now = Date.now();
    home = stateHome(env);
    const bytes = readStdin();
    if (isDisabled(env) || isPaused(home)) return undefined;
    const { stdout, stderr, wake, isLastChance, kind } = handleHook(
      { args, payload: parsePayload(bytes, fault), home, env, now },
      setup,
    );
    writeAll(1, stdout);
    writeAll(2, stderr);
    if (isLastChance) flushInTime(home, program);
    else if (wake) startWorker(home, program);
    return kind;
  } catch (error) {
    fault(error);
    return undefined;
  }
}

function writeAll(fd: number, text: string | undefined): void {
  if (!text) return;
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(fd, bytes, written);
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
    }
  }
}
