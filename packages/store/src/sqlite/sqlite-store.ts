import { planWrites } from "../core/plan-writes.js";
import type { AccessKey, TeamStore } from "../core/store.js";
import { columnText } from "../core/trace-row.js";
import { isDamage } from "./is-damage.js";
import { openDatabase } from "./open-database.js";
import { sqliteTraces } from "./sqlite-traces.js";
import { WITH_IDS, writeTraces } from "./write-traces.js";

/** Opens a server's database, creating it if there is none. It is never rebuilt: a damaged file is left as it is. */
export async function openSqliteStore(path: string): Promise<TeamStore> {
  const db = await openDatabase(path, "FULL").catch((error: unknown) => {
    if (!isDamage(error)) throw error;
    const advice = "It was left as it is; restore it from a backup, or name another file.";
    throw new Error(`${path} is damaged, or is not a database. ${advice}`, { cause: error });
  });

  return {
    ...sqliteTraces(async (work) => work(db)),

    put: async (traces, agent) =>
      db.transaction("IMMEDIATE", () => {
        const ids = JSON.stringify(traces.map(({ id }) => columnText(id)));
        const rows = db.rows<[string, string, number, number]>(
          "id, agent, ended_ms, step_count",
          `SELECT * FROM traces WHERE ${WITH_IDS}`,
          [ids],
        );
        const stored = new Map(rows.map(([id, agent, ended_ms, step_count]) => [id, { agent, ended_ms, step_count }]));
        const { writes, refused } = planWrites(traces, agent, (id) => stored.get(id));
        writeTraces(db, writes, agent);
        return refused;
      }),

    // The word index keeps a deleted trace's words until its segments are merged, and the log keeps old pages.
    async compact() {
      db.exec("INSERT INTO words (words) VALUES ('optimize'); VACUUM; PRAGMA wal_checkpoint(TRUNCATE)");
    },

    saveKey: async (key) =>
      db.run("INSERT INTO access_keys VALUES (?, ?) ON CONFLICT DO UPDATE SET record = excluded.record", [
        key.id,
        JSON.stringify(key),
      ]),

    listKeys: async () =>
      db
        .rows<[string]>("record", "SELECT record FROM access_keys ORDER BY rowid")
        .map(([record]): AccessKey => JSON.parse(record)),

    close: async () => db.close(),
  };
}
