import { statSync } from "node:fs";
import { join } from "node:path";
import { createOnce, digest, readIfPresent } from "@tracenote/state";

export const clonesDir = (home: string) => join(home, "team");

/**
 * The folder for all that is known about one clone and its worktrees. Its name is kept in the git folder, so that it
 * follows a repo that moves, and is not inherited by another project cloned to the same place.
 */
export function cloneDir(home: string, commonDir: string): string {
  const marker = join(commonDir, "tracenote-id");
  const known = readIfPresent(marker)?.toString().trim();
  if (known && /^\w{16}$/.test(known)) return join(clonesDir(home), known);

  // Hooks that get here at the same moment must agree, also where the git folder is read-only.
  const { ino, birthtimeMs } = statSync(commonDir);
  const id = digest(`${commonDir} ${ino} ${birthtimeMs}`);
  try {
    createOnce(marker, `${id}\n`);
  } catch {
    // The same name is worked out again next time.
  }
  return join(clonesDir(home), id);
}

/** Hooks' notes about one session. */
export const sessionDir = (dir: string, id: string) => join(dir, "sessions", id);
