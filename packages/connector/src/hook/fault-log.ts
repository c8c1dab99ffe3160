import { lstatSync } from "node:fs";
import { join } from "node:path";
import type { Redactor } from "@tracenote/redact";
import { type Env, logFault, makePrivateDir } from "@tracenote/state";

/** Where faults are logged while the state folder cannot be written. */
export function spareLogHome(env: Env): string {
  return join(env.TMPDIR || env.TEMP || "/tmp", `tracenote-${process.getuid?.() ?? "log"}`);
}

/** Anyone can create a name in the shared temporary folder, so it counts only if it is ours. */
export function isOwnFolder(path: string): boolean {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  return stats?.isDirectory() === true && stats.uid === (process.getuid?.() ?? stats.uid);
}

/** Never throws. */
export function logHookFault(
  home: string | undefined,
  env: Env,
  source: string,
  error: unknown,
  redactor?: Redactor,
): void {
  if (home && logFault(home, source, error, redactor)) return;
  try {
    const spare = spareLogHome(env);
    makePrivateDir(spare);
    if (isOwnFolder(spare)) logFault(spare, source, error, redactor);
  } catch {
    // There is nowhere left to write, and the agent must not be disturbed.
  }
}
