import type { UsageGroup, UsageRow } from "@tracenote/store/core";
import type { Pricer } from "./pricer.js";
import { summarize, type UsageSummary } from "./summarize.js";

export const PRICE_NOTE = "Costs are list-price estimates in US dollars, not a bill.";

export interface UsageReport {
  by: UsageGroup;
  /** Days in order; other groups with the costliest, then the busiest, first. An unknown one's key is empty. */
  rows: (UsageSummary & { key: string })[];
  total: UsageSummary;
  note: string;
}

export function usageReport(usage: readonly UsageRow[], by: UsageGroup, price: Pricer): UsageReport {
  const groups = new Map<string, UsageRow[]>();
  for (const row of usage) {
    const key = by === "day" ? row.day : row.group;
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  const rows = [...groups]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, members]) => ({ key, ...summarize(members, price) }));
  const calls = (row: UsageSummary) => row.model_calls + row.tool_calls;
  if (by !== "day") rows.sort((a, b) => (b.cost_usd ?? 0) - (a.cost_usd ?? 0) || calls(b) - calls(a));
  return { by, rows, total: summarize(usage, price), note: PRICE_NOTE };
}
