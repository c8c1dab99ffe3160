import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

/** Runs Node in an install, with an empty home and environment, and gives the JSON that it prints last. */
export async function runChild(node, cwd, args, inspectHome = () => {}) {
  const home = mkdtempSync(join(tmpdir(), "sdk-bench-"));
  try {
    const { stdout } = await promisify(execFile)(node, args, { cwd, env: { HOME: home, TRACENOTE_HOME: home } });
    inspectHome(home);
    return JSON.parse(stdout.trim().split("\n").at(-1));
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}
