import { hostNamed } from "@tracenote/connector";
import { createPricer, usageReport } from "@tracenote/insights";
import type { UsageGroup } from "@tracenote/store";
import { formatJson, parseTime, screenOf } from "@tracenote/terminal";
import { formatStatsCsv, formatStatsTable } from "./format-stats.js";
import { readPrices } from "./prices.js";
import { openReader, withStore } from "./stores.js";

interface Flags extends Partial<Record<"since" | "until" | "host" | "user" | "store", string>> {
  by: UsageGroup;
  format: "table" | "json" | "csv";
}

export async function stats({ by, format, since, until, host, user, store }: Flags): Promise<void> {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  const query = {
    by,
    user,
    host: hostNamed(host)?.framework ?? host,
    since: since && parseTime(since),
    until: until && parseTime(until),
    // An empty or mistaken TZ gives this name, which cannot be asked for.
    timeZone: timeZone === "Etc/Unknown" ? "UTC" : timeZone,
  };
  const usage = await withStore(openReader(store), (reader) => reader.usage(query));
  const report = usageReport(usage, by, createPricer(readPrices()));

  if (format === "json") console.log(formatJson(report));
  else if (format === "csv") console.log(formatStatsCsv(report));
  else if (report.rows.length > 0) console.log(formatStatsTable(report, screenOf()));
  else console.error(since || until || host || user ? "No usage matches." : "No usage has been recorded yet.");
}
