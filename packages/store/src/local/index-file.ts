import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { tryLock } from "@tracenote/state";
import type { Connection } from "../sqlite/connection.js";
import { isDamage } from "../sqlite/is-damage.js";
import { ForeignDatabaseError, openDatabase } from "../sqlite/open-database.js";

export interface IndexFile {
  readonly db: Connection;
  /** `false` once the file has been deleted, or another process has put a new one in its place. */
  isCurrent(): boolean;
}

/** Opens the index, starting an empty one if it is missing, will not open, or is still the file known to be `damaged`. */
export async function openIndexFile(path: string, damaged?: IndexFile): Promise<IndexFile> {
  // Without the lock, one process could remove the log of an index that another has just begun.
  let lock = tryLock(`${path}.lock`);
  while (!lock) lock = await sleep(5 + Math.random() * 20).then(() => tryLock(`${path}.lock`));
  try {
    if (damaged?.isCurrent() || !statSync(path, { throwIfNoEntry: false })?.size) discard(path);
    const db = await openDatabase(path, "NORMAL").catch((error: unknown) => {
      if (!isDamage(error) && !(error instanceof ForeignDatabaseError)) throw error;
      discard(path);
      return openDatabase(path, "NORMAL");
    });
    const { ino } = statSync(path);
    return { db, isCurrent: () => statSync(path, { throwIfNoEntry: false })?.ino === ino };
  } finally {
    lock.release();
  }
}

export const indexPath = (home: string) => join(home, "index.db");

/** Removes the index with all the text in it. The next reader builds it again. */
export const discardIndex = (home: string) => discard(indexPath(home));

function discard(path: string): void {
  for (const suffix of ["", "-wal", "-shm"]) rmSync(path + suffix, { force: true });
}
