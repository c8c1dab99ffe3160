// Each function here runs inside its caller's write transaction.
import type { Trace } from "@tracenote/schema";
import { searchText } from "../core/search-words.js";
import { tallyUsage } from "../core/tally-usage.js";
import { packTally, type TraceRow } from "../core/trace-row.js";
import type { Connection, SqlValue } from "./connection.js";
import { slotAllocator } from "./slots.js";
import { UsageChanges } from "./usage-changes.js";

export const WITH_IDS = "id IN (SELECT value FROM json_each(?))";

/** Adds traces with distinct ids, in place of any stored under those ids. */
export function writeTraces(db: Connection, writes: readonly { trace: Trace; row: TraceRow }[], agent: string): void {
  if (writes.length === 0) return;
  const usage = new UsageChanges();
  removeRows(db, usage, WITH_IDS, [JSON.stringify(writes.map(({ row }) => row.id))]);
  const revision = nextRevision(db);
  const allocate = slotAllocator(db);

  // The word index writes a new segment each time that a row id is lower than the one before.
  const placed = writes
    .toSorted((a, b) => a.row.started_ms - b.row.started_ms)
    .map((write) => ({ ...write, slot: allocate(write.row.started_ms) }));
  for (const { trace, row, slot } of placed) {
    const { id, parent_id, host, user, status, started_ms, ended_ms, step_count } = row;
    const tallies = tallyUsage(trace).map(packTally);
    const columns = [slot, id, agent, parent_id, host, user, status, started_ms, ended_ms, step_count, revision];
    db.run("INSERT INTO traces VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", columns);
    db.run("INSERT INTO bodies VALUES (?, ?, ?, ?)", [slot, row.head, JSON.stringify(tallies), row.steps]);
    usage.add(host, user, tallies, 1);
  }
  usage.write(db);
  for (const { trace, slot } of placed) {
    db.run("INSERT INTO words (rowid, text) VALUES (CAST(? AS INTEGER), ?)", [slot, searchText(trace)]);
  }
}

/** Deletes the traces that meet an SQL condition, and counts them. */
export function removeTraces(db: Connection, condition: string, values: SqlValue[]): number {
  const usage = new UsageChanges();
  const count = removeRows(db, usage, condition, values);
  usage.write(db);
  if (count > 0) nextRevision(db);
  return count;
}

function removeRows(db: Connection, usage: UsageChanges, condition: string, values: SqlValue[]): number {
  const rows = db.rows<[number, string, string, string]>(
    "slot, host, user, usage",
    `SELECT slot, host, user, usage FROM traces JOIN bodies USING (slot) WHERE ${condition} ORDER BY slot`,
    values,
  );
  for (const [slot, host, user, tallies] of rows) {
    usage.add(host, user, JSON.parse(tallies), -1);
    db.run("DELETE FROM traces WHERE slot = ?", [slot]);
    db.run("DELETE FROM bodies WHERE slot = ?", [slot]);
  }
  for (const [slot] of rows) db.run("DELETE FROM words WHERE rowid = CAST(? AS INTEGER)", [slot]);
  return rows.length;
}

function nextRevision(db: Connection): number {
  db.run("UPDATE revision SET value = value + 1");
  return db.rows<[number]>("value", "SELECT value FROM revision")[0]?.[0] ?? 0;
}
