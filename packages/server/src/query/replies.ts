import { type Pricer, reviewTrace, summarize, usageReport } from "@tracenote/insights";
import { truncate } from "@tracenote/redact";
import type { Trace } from "@tracenote/schema";
import { type ListEntry, tallyUsage, type UsageGroup, type UsageRow } from "@tracenote/store/core";
import type { TraceDetail, TraceListItem, UsageCharts } from "./api-types.js";

const MAX_LINE = 300;
/** More colours than this cannot be told apart in a chart. */
const MAX_SERIES = 6;

export function listItem({ trace, stepCount, usage }: ListEntry, price: Pricer): TraceListItem {
  const { id, parent_id, current_datetime, duration, status, input_summary, environment } = trace;
  return {
    id,
    parent_id,
    name: truncate(trace.name, MAX_LINE),
    current_datetime,
    duration,
    status,
    input_summary: input_summary && truncate(input_summary, MAX_LINE),
    host: environment.framework,
    user: environment.user,
    branch: environment.branch,
    step_count: stepCount,
    usage: summarize(usage, price),
  };
}

export function traceDetail(trace: Trace, price: Pricer): TraceDetail {
  const step_costs: TraceDetail["step_costs"] = {};
  for (const [index, step] of trace.steps.entries()) {
    const cost = step.llm && summarize(tallyUsage({ ...trace, steps: [step] }), price).cost_usd;
    if (cost !== undefined) step_costs[index] = cost;
  }
  return { trace, usage: summarize(tallyUsage(trace), price), step_costs, review: reviewTrace(trace) };
}

export function usageCharts(usage: UsageRow[], by: UsageGroup, price: Pricer): UsageCharts {
  const report = usageReport(usage, by, price);
  const daily = (belongs: (row: UsageRow) => boolean) => usageReport(usage.filter(belongs), "day", price).rows;
  if (by === "day") return { ...report, series: [{ days: report.rows }] };

  const leading = report.rows.slice(0, MAX_SERIES).map(({ key }) => key);
  const series: UsageCharts["series"] = leading.map((key) => ({ key, days: daily(({ group }) => group === key) }));
  if (report.rows.length > MAX_SERIES) series.push({ days: daily(({ group }) => !leading.includes(group)) });
  return { ...report, series };
}
