import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

/** An environment with nothing but a new, empty home. */
export function emptyEnv() {
  const home = mkdtempSync(join(tmpdir(), "sdk-bench-"));
  return { HOME: home, TRACENOTE_HOME: home };
}

/** Runs Node in an install, and gives the JSON that it prints last. */
export async function runChild(node, cwd, args, inspectHome = () => {}) {
  const env = emptyEnv();
  try {
    const { stdout } = await promisify(execFile)(node, args, { cwd, env });
    inspectHome(env.HOME);
    return JSON.parse(stdout.trim().split("\n").at(-1));
  } finally {
    rmSync(env.HOME, { recursive: true, force: true });
  }
}
