import type { UsageQuery, UsageRow } from "../core/store.js";
import { HOUR_MS, MEASURES } from "../core/tally-usage.js";
import { columnText } from "../core/trace-row.js";
import { GROUPINGS, hourRange, type PackedUsageRow, toUsageRow } from "../core/usage-query.js";
import type { Connection } from "./connection.js";
import { ALL_TOOLS } from "./usage-changes.js";

/** SQLite knows no time zones, so each day is summed over its own range of hours. That also keeps each sort small. */
export function sumUsage(db: Connection, query: UsageQuery): UsageRow[] {
  const { kinds, group } = GROUPINGS[query.by];
  const filters = (["host", "user"] as const).filter((column) => query[column]);
  const values = filters.map((column) => columnText(query[column]));
  const [first, end] = hourRange(query);
  const dayOf = dayNamer(query.timeZone ?? "UTC");

  function sumDay(kind: string, from: number, to: number): PackedUsageRow[] {
    const keys = [...(query.by === "day" ? [] : [group]), ...(kind === "llm" ? ["provider", "model", "band"] : [])];
    return db.rows<PackedUsageRow>(
      `kind, grouped, provider, priced, band, ${MEASURES.join()}`,
      `SELECT '${kind}' AS kind, ${group} AS grouped, provider, ${kind === "llm" ? "model" : "''"} AS priced, band,
         ${MEASURES.map((name) => `total(${name}) AS ${name}`).join()}
       FROM usage WHERE kind = ? AND hour >= ? AND hour < ? ${filters.map((column) => `AND ${column} = ?`).join(" ")}
       ${keys.length > 0 ? `GROUP BY ${keys.join()}` : ""} HAVING count(*) > 0`,
      [kind === "tool" && query.by !== "tool" ? ALL_TOOLS : kind, from, to, ...values],
    );
  }
  function nextHour(from: number): number {
    const earliest = kinds.map((kind) => `SELECT min(hour) AS hour FROM usage WHERE kind = '${kind}' AND hour >= ?1`);
    return (
      db.rows<[number | null]>("hour", `SELECT min(hour) AS hour FROM (${earliest.join(" UNION ALL ")})`, [
        from,
      ])[0]?.[0] ?? end
    );
  }

  const rows: UsageRow[] = [];
  for (let from = nextHour(first); from < end; ) {
    const day = dayOf(from);
    let to = from + 1;
    for (let stride = 16; stride >= 1; stride /= 2) if (dayOf(to + stride - 1) === day) to += stride;
    for (const kind of kinds) for (const row of sumDay(kind, from, Math.min(to, end))) rows.push(toUsageRow(day, row));
    from = nextHour(to);
  }
  return rows;
}

function dayNamer(timeZone: string): (hour: number) => string {
  const format = new Intl.DateTimeFormat("en-US", { timeZone, year: "numeric", month: "2-digit", day: "2-digit" });
  return (hour) => {
    const [month, day, year = ""] = format.format(hour * HOUR_MS).split("/");
    return `${year.padStart(4, "0")}-${month}-${day}`;
  };
}
