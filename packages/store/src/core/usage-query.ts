import type { UsageGroup, UsageQuery, UsageRow } from "./store.js";
import { HOUR_MS, MEASURES, type UsageTally } from "./tally-usage.js";

/** For each grouping, the kinds of tally that it sums and the SQL for its group. */
export const GROUPINGS: Record<UsageGroup, { kinds: UsageTally["kind"][]; group: string }> = {
  day: { kinds: ["trace", "llm", "tool"], group: "''" },
  user: { kinds: ["trace", "llm", "tool"], group: "user" },
  host: { kinds: ["trace", "llm", "tool"], group: "host" },
  model: { kinds: ["llm", "tool"], group: "model" },
  tool: { kinds: ["tool"], group: "tool" },
};

/** The first hour that a query takes in, and the first that it does not. */
export function hourRange({ since, until }: UsageQuery): [number, number] {
  return [
    since ? Math.floor(Date.parse(since) / HOUR_MS) : -(2 ** 31),
    until ? Math.ceil(Date.parse(until) / HOUR_MS) : 2 ** 31 - 1,
  ];
}

export type PackedUsageRow = [
  kind: UsageTally["kind"],
  group: string,
  provider: string,
  model: string,
  band: number,
  ...number[],
];

export function toUsageRow(day: string, [kind, group, provider, model, band, ...amounts]: PackedUsageRow): UsageRow {
  const row = { day, kind, group, provider, model, band } as UsageRow;
  for (const [i, measure] of MEASURES.entries()) row[measure] = amounts[i] ?? 0;
  return row;
}
