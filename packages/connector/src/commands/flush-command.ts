import { UserError } from "@tracenote/terminal";
import type { Runtime } from "../program/feature.js";
import { catchUp } from "../worker/catch-up.js";
import { sendAll } from "../worker/send-all.js";

export async function flushCommand(runtime: Runtime, { quiet = false } = {}): Promise<void> {
  const { owedTo, failures } = await catchUp(runtime, { now: true });
  const { left = [] } = await sendAll(runtime, true);
  const owed = [...new Set(owedTo)].map(
    (endpoint) => `Sessions wait for ${endpoint}; flush with that endpoint and its credentials set.`,
  );
  const undone = [...failures, ...owed, ...left];
  if (undone.length > 0) throw new UserError(["Some work is left:", ...undone].join("\n  "));
  if (!quiet) console.log("Nothing is pending.");
}
