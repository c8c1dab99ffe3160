import {
  columnText,
  GROUPINGS,
  hourRange,
  MEASURES,
  type PackedUsageRow,
  toUsageRow,
  type UsageQuery,
  type UsageRow,
} from "@tracenote/store/core";
import { type Database, stringList } from "./database.js";

/** Sums the traces' own tallies. A materialized view would count a resent trace again. */
export async function sumUsage(db: Database, query: UsageQuery): Promise<UsageRow[]> {
  const { kinds, group } = GROUPINGS[query.by];
  const filters = (["host", "user"] as const).filter((column) => query[column]);
  const [first, end] = hourRange(query);
  const rows = await db.rows<[string, ...PackedUsageRow]>(
    `WITH tally.1 AS hour, tally.4 AS model, tally.5 AS tool
     SELECT toDate32(toDateTime64(toInt64(hour) * 3600, 0, {zone:String})) AS day, tally.2 AS kind, ${group} AS grouped,
       tally.3 AS provider, if(kind = 'llm', model, '') AS priced, tally.6 AS band,
       ${MEASURES.map((_, i) => `sum(tally.${i + 7})`).join()}
     FROM tracenote_traces FINAL ARRAY JOIN usage AS tally
     WHERE kind IN ${stringList(kinds)} AND hour >= {first:Int32} AND hour < {end:Int32}
       ${filters.map((column) => `AND ${column} = {${column}:String}`).join(" ")}
     GROUP BY day, kind, grouped, provider, priced, band`,
    { zone: query.timeZone ?? "UTC", first, end, host: columnText(query.host), user: columnText(query.user) },
  );
  return rows.map(([day, ...row]) => toUsageRow(day, row));
}
