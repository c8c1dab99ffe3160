import { setTimeout as sleep } from "node:timers/promises";
import { createOnce } from "@tracenote/state";
import { NewerFormatError } from "../core/newer-format-error.js";
import { Connection } from "./connection.js";
import { MIGRATIONS } from "./migrations.js";

/** "TrNt" in the file's header. */
const APPLICATION_ID = 0x54724e74;
const WAL_ATTEMPTS = 200;

export class ForeignDatabaseError extends Error {
  override name = "ForeignDatabaseError";
}

/** Opens a database for its owner alone, creating or migrating it. With `FULL`, a commit outlives a power cut. */
export async function openDatabase(path: string, synchronous: "FULL" | "NORMAL"): Promise<Connection> {
  // SQLite gives its -wal and -shm files the mode of this one.
  createOnce(path);
  const db = new Connection(path);
  try {
    const format = readFormat(db, path);
    await useWriteAheadLog(db);
    db.exec(`PRAGMA synchronous = ${synchronous}; PRAGMA cache_size = -16000; PRAGMA journal_size_limit = 67108864`);
    if (format < MIGRATIONS.length) db.transaction("IMMEDIATE", () => migrate(db, path));
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

function readFormat(db: Connection, path: string): number {
  const [[format, application, tables] = [0, 0, 0]] = db.rows<[number, number, number]>(
    "user_version, application_id, tables",
    "SELECT *, (SELECT count(*) FROM sqlite_schema) AS tables FROM pragma_user_version, pragma_application_id",
  );
  if (application !== APPLICATION_ID && (tables > 0 || format !== 0)) {
    throw new ForeignDatabaseError(`${path} is another program's database. It was left as it is; name another file.`);
  }
  if (format > MIGRATIONS.length) throw new NewerFormatError(path, format, MIGRATIONS.length);
  return format;
}

function migrate(db: Connection, path: string): void {
  // Read again: another process may have migrated while this one waited for the lock.
  for (const migration of MIGRATIONS.slice(readFormat(db, path))) db.exec(migration);
  db.exec(`PRAGMA user_version = ${MIGRATIONS.length}; PRAGMA application_id = ${APPLICATION_ID}`);
}

/** Changing the journal mode does not wait for other processes, whatever the busy timeout. */
async function useWriteAheadLog(db: Connection): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return db.exec("PRAGMA journal_mode = WAL");
    } catch (error) {
      if (attempt === WAL_ATTEMPTS || !/locked|busy/i.test(String(error))) throw error;
      await sleep(10 + Math.random() * 40);
    }
  }
}
