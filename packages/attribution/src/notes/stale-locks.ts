import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { FETCHED_REF, NOTES_REF, OUTGOING_REF } from "./note-format.js";

/** A live git holds a ref's lock for a moment only. */
const HELD_MS = 1000;

/** A git that is killed while it moves a ref leaves the lock behind, and the ref could then never move again. */
export async function removeStaleLocks(commonDir: string): Promise<void> {
  const locks = [NOTES_REF, FETCHED_REF, OUTGOING_REF].map((ref) => join(commonDir, `${ref}.lock`)).filter(existsSync);
  if (locks.length > 0) await sleep(HELD_MS);
  for (const lock of locks) rmSync(lock, { force: true });
}
