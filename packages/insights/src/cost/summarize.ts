import { HOUR_MS, MEASURES, noUsage, type UsageRow, type UsageTally } from "@tracenote/store/core";
import type { Pricer } from "./pricer.js";

/** A figure that is not known is absent, never 0. */
export interface UsageSummary {
  traces: number;
  model_calls: number;
  tool_calls: number;
  tool_failures: number;
  /** Cached tokens included. */
  prompt_tokens?: number;
  completion_tokens?: number;
  cached_tokens?: number;
  cache_write_tokens?: number;
  /** Of the calls that could be priced. */
  cost_usd?: number;
  /** Calls to a model with no price, or with no token counts. */
  unpriced_calls: number;
  mean_model_latency_ms?: number;
  mean_tool_duration_ms?: number;
}

/** Adds up and prices a store's usage rows, or a trace's tallies. */
export function summarize(rows: Iterable<UsageRow | UsageTally>, price: Pricer): UsageSummary {
  const sums = { trace: noUsage(), llm: noUsage(), tool: noUsage() };
  let cost: number | undefined;
  let priced = 0;
  for (const row of rows) {
    const sum = sums[row.kind];
    for (const measure of MEASURES) sum[measure] += row[measure];
    if (row.kind !== "llm") continue;
    const dollars = price("day" in row ? row : { ...row, day: dayOf(row.hour) });
    if (dollars === undefined) continue;
    cost = (cost ?? 0) + dollars;
    priced += row.metered;
  }

  const { trace, llm, tool } = sums;
  const summary: UsageSummary = {
    traces: trace.count,
    model_calls: llm.count,
    tool_calls: tool.count,
    tool_failures: tool.failures,
    unpriced_calls: llm.count - priced,
  };
  for (const tokens of ["prompt_tokens", "completion_tokens", "cached_tokens", "cache_write_tokens"] as const) {
    if (llm[tokens] > 0) summary[tokens] = llm[tokens];
  }
  if (cost !== undefined) summary.cost_usd = Math.round(cost * 1e10) / 1e10;
  if (llm.timed > 0) summary.mean_model_latency_ms = Math.round(llm.duration_ms / llm.timed);
  if (tool.timed > 0) summary.mean_tool_duration_ms = Math.round(tool.duration_ms / tool.timed);
  return summary;
}

function dayOf(hour: number): string {
  return new Date(hour * HOUR_MS).toISOString().slice(0, 10);
}
