import {
  columnText,
  DEFAULT_PAGE_SIZE,
  type ListQuery,
  type PackedTally,
  queryWords,
  type TracePage,
  toEntry,
} from "@tracenote/store/core";
import { type Database, type Params, stringList } from "./database.js";

export async function listTraces(db: Database, query: ListQuery): Promise<TracePage> {
  const { limit = DEFAULT_PAGE_SIZE, text = "", since, until } = query;
  const words = queryWords(text);
  if (text.trim() && words.length === 0) return { entries: [] };

  const conditions = ["true"];
  const params: Params = { limit: Math.min(limit + 1, Number.MAX_SAFE_INTEGER) };
  function where(condition: string, bound: Params): void {
    conditions.push(condition);
    Object.assign(params, bound);
  }
  const equal = { host: query.host, user: query.user, status: query.status, parent_id: query.parentId };
  for (const [column, value] of Object.entries(equal)) {
    if (value) where(`${column} = {${column}:String}`, { [column]: columnText(value) });
  }
  if (since) where("started_ms >= {since:Int64}", { since: Date.parse(since) });
  if (until) where("started_ms < {until:Int64}", { until: Date.parse(until) });
  for (const [i, word] of words.entries()) where(`position(words, {w${i}:String}) > 0`, { [`w${i}`]: ` ${word}` });
  const [, ms, id] = /^(-?\d{1,16}):(.*)$/s.exec(query.after ?? "") ?? [];
  if (ms) where("(started_ms, id) < ({ms:Int64}, {id:String})", { ms, id: columnText(id) });

  // The narrow columns choose the page; the wide ones are read for its rows alone.
  const found = await db.rows<[string, number]>(
    `SELECT id, started_ms FROM tracenote_traces FINAL WHERE ${conditions.join(" AND ")}
     ORDER BY started_ms DESC, id DESC LIMIT {limit:UInt64}`,
    params,
  );
  const page = found.slice(0, limit);
  const last = page.at(-1);
  if (!last) return { entries: [] };
  const rows = await db.rows<[string, number, PackedTally[]]>(
    `SELECT head, step_count, usage FROM (
       SELECT id, started_ms, head, step_count, usage FROM tracenote_traces WHERE id IN ${stringList(page.map(([id]) => id))}
       ORDER BY created, version DESC LIMIT 1 BY id
     ) ORDER BY started_ms DESC, id DESC`,
  );
  const entries = rows.map((row) => toEntry(...row));
  return found.length > limit ? { entries, next: `${last[1]}:${last[0]}` } : { entries };
}
