import { setImmediate as yieldTurn } from "node:timers/promises";
import type { TraceReader, TraceRemover } from "../core/store.js";
import { columnText, toTrace } from "../core/trace-row.js";
import type { Connection, SqlValue } from "./connection.js";
import { listTraces } from "./list-traces.js";
import { firstSlot } from "./slots.js";
import { sumUsage } from "./sum-usage.js";
import { removeTraces } from "./write-traces.js";

/** Runs work on the open database. */
export type UseDatabase = <T>(work: (db: Connection) => T) => Promise<T>;

const DELETE_BATCH = 500;
const MAX_FACET_VALUES = 1000;

/** What the local index and a server's database have in common. */
export function sqliteTraces(use: UseDatabase): Omit<TraceReader, "close"> & TraceRemover {
  return {
    list: (query = {}) => use((db) => listTraces(db, query)),
    usage: (query) => use((db) => db.transaction("DEFERRED", () => sumUsage(db, query))),
    facets: () => use((db) => ({ hosts: distinct(db, "host"), users: distinct(db, "user") })),

    get: (id) =>
      use((db) => {
        const sql = "SELECT CAST(head AS BLOB), CAST(steps AS BLOB) FROM traces JOIN bodies USING (slot) WHERE id = ?";
        const [[head, steps] = []] = db.blobs(sql, [columnText(id)]);
        return head === undefined || steps === undefined ? undefined : toTrace({ head, steps });
      }),

    findIds: (prefix, limit) =>
      use((db) => {
        const sql = "SELECT id FROM traces WHERE id >= ?1 AND id < ?1 || char(1114111) ORDER BY id LIMIT ?2";
        return db.rows<[string]>("id", sql, [columnText(prefix), limit]).flat();
      }),

    revision: (id) =>
      use((db) =>
        id === undefined
          ? db.rows("value", "SELECT value FROM revision").join()
          : db.rows("revision", "SELECT revision FROM traces WHERE id = ?", [columnText(id)]).join(),
      ),

    delete: async (id) => (await use((db) => erase(db, "id = ?", [columnText(id)]))) > 0,

    async deleteBefore(time) {
      const ms = Date.parse(time);
      const oldest = `slot IN (SELECT slot FROM traces WHERE slot < ? AND ended_ms < ? LIMIT ${DELETE_BATCH})`;
      // In batches, so that a server goes on answering meanwhile.
      for (let total = 0; ; await yieldTurn()) {
        const count = await use((db) => erase(db, oldest, [firstSlot(ms + 1), ms]));
        total += count;
        if (count < DELETE_BATCH) return total;
      }
    },
  };
}

/** Deletes traces and zeroes the pages that held them. */
function erase(db: Connection, condition: string, values: SqlValue[]): number {
  db.exec("PRAGMA secure_delete = ON");
  try {
    return db.transaction("IMMEDIATE", () => removeTraces(db, condition, values));
  } finally {
    db.exec("PRAGMA secure_delete = OFF");
  }
}

/** Hops through the column's index from one value to the next, without reading the rows between. */
function distinct(db: Connection, column: "host" | "user"): string[] {
  const hops = `WITH RECURSIVE hop (value) AS (
      SELECT '' UNION ALL SELECT (SELECT min(${column}) FROM traces WHERE ${column} > value) FROM hop WHERE value NOTNULL
    ) SELECT value FROM hop WHERE value <> '' LIMIT ${MAX_FACET_VALUES}`;
  return db.rows<[string]>("value", hops).flat();
}
