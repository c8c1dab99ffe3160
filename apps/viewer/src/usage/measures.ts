import { formatDollars, type UsageSummary } from "@tracenote/insights";
import { formatDuration } from "@tracenote/terminal";
import { formatCompact, totalTokens } from "../ui/format.js";

export interface Measure {
  title: string;
  /** Means are drawn as lines, since they do not add up. */
  shape: "bars" | "lines";
  read(usage: UsageSummary): number | undefined;
  format(value: number): string;
}

const counted = (title: string, read: Measure["read"]): Measure => ({
  title,
  shape: "bars",
  read,
  format: formatCompact,
});
const timed = (title: string, read: Measure["read"]): Measure => ({
  title,
  shape: "lines",
  read,
  format: formatDuration,
});

const cost: Measure = { title: "Cost", shape: "bars", read: (usage) => usage.cost_usd, format: formatDollars };
const tokens = counted("Tokens", totalTokens);
const latency = timed("Mean model latency", (usage) => usage.mean_model_latency_ms);
const failures = counted("Tool failures", (usage) => usage.tool_failures);

/** The charts that make sense for a grouping: a tool has no tokens. */
export function measuresFor(by: string): Measure[] {
  if (by !== "tool") return [cost, tokens, latency, failures];
  return [
    counted("Tool calls", (usage) => usage.tool_calls),
    failures,
    timed("Mean tool duration", (usage) => usage.mean_tool_duration_ms),
  ];
}
