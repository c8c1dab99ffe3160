import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";

export type Env = Readonly<Record<string, string | undefined>>;

/** The person's home folder. Read from the environment because loading `node:os` costs a hook time. */
export function userHome(env: Env = process.env): string {
  const home = process.platform === "win32" ? env.USERPROFILE : env.HOME;
  if (!home) throw new Error("There is no home folder in the environment; set HOME or TRACENOTE_HOME.");
  return home;
}

/** `TRACENOTE_HOME`, else the platform's per-user state folder. Throws if the environment names neither. */
export function stateHome(env: Env = process.env): string {
  if (env.TRACENOTE_HOME) return resolve(env.TRACENOTE_HOME);
  if (process.platform === "win32")
    return join(env.LOCALAPPDATA || join(userHome(env), "AppData", "Local"), "tracenote");
  if (process.platform === "darwin") return join(userHome(env), "Library", "Application Support", "tracenote");
  return join(env.XDG_STATE_HOME || join(userHome(env), ".local", "state"), "tracenote");
}

/** Creates a folder and its parents, for the owner alone. */
export function makePrivateDir(path: string): void {
  mkdirSync(path, { recursive: true, mode: 0o700 });
}

/** Whether `TRACENOTE_DISABLED` turns recording off. Empty, `0`, `false`, `no` and `off` do not. */
export function isDisabled(env: Env = process.env): boolean {
  return !["", "0", "false", "no", "off"].includes((env.TRACENOTE_DISABLED ?? "").trim().toLowerCase());
}
