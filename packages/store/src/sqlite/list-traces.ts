import { queryWords } from "../core/search-words.js";
import type { ListQuery, TracePage } from "../core/store.js";
import { columnText, DEFAULT_PAGE_SIZE, toEntry } from "../core/trace-row.js";
import type { Connection, SqlValue } from "./connection.js";
import { matchWords } from "./match-words.js";
import { firstSlot, SLOTS_PER_MS } from "./slots.js";

/** How far traces that share one start time may have spilled past it: a million of them. */
const SPILL = 1000 * SLOTS_PER_MS;

export function listTraces(db: Connection, query: ListQuery): TracePage {
  const { limit = DEFAULT_PAGE_SIZE, text = "" } = query;
  const words = queryWords(text);
  if (text.trim() && words.length === 0) return { entries: [] };

  const conditions = ["true"];
  const values: SqlValue[] = [];
  function where(condition: string, ...bound: SqlValue[]): void {
    conditions.push(condition);
    values.push(...bound);
  }
  const slot = words.length > 0 ? "words.rowid" : "traces.slot";
  const since = query.since ? Date.parse(query.since) : undefined;
  const until = query.until ? Date.parse(query.until) : undefined;
  const end = Math.min(Number(query.after) || Infinity, until === undefined ? Infinity : firstSlot(until) + SPILL);

  if (words.length > 0) where("words MATCH ?", matchWords(db, words));
  // libsql binds every number as a float, which the word index does not take as a bound.
  if (end < Infinity) where(`${slot} < CAST(? AS INTEGER)`, end);
  if (since !== undefined) where(`${slot} >= CAST(? AS INTEGER) AND started_ms >= ?`, firstSlot(since), since);
  if (until !== undefined) where("started_ms < ?", until);
  if (query.parentId) where("parent_id <> '' AND parent_id = ?", columnText(query.parentId));
  for (const column of ["user", "host", "status"] as const) {
    if (query[column]) where(`${column} = ?`, columnText(query[column]));
  }

  const source = words.length > 0 ? "words CROSS JOIN traces ON traces.slot = words.rowid" : "traces";
  const rows = db.rows<[number, number, string, string]>(
    "slot, step_count, head, usage",
    `SELECT traces.slot, step_count, head, usage FROM ${source} CROSS JOIN bodies ON bodies.slot = traces.slot
     WHERE ${conditions.join(" AND ")} ORDER BY ${slot} DESC LIMIT ?`,
    [...values, Math.min(limit + 1, Number.MAX_SAFE_INTEGER)],
  );
  const page = rows.slice(0, limit);
  const entries = page.map(([, stepCount, head, usage]) => toEntry(head, stepCount, JSON.parse(usage)));
  return rows.length > limit ? { entries, next: String(page.at(-1)?.[0]) } : { entries };
}
