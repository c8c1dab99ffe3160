import type { UsageReport, UsageSummary } from "@tracenote/insights";
import { formatDuration } from "@tracenote/terminal";
import type { ComponentChildren } from "preact";
import type { Query } from "../data/api.js";
import { withQuery } from "../data/route.js";
import { Cost } from "../ui/badges.js";
import { formatCompact, formatCount, formatShare, hostName, UNKNOWN } from "../ui/format.js";

type Group = UsageReport["by"];
type Column = [head: string, cell: (row: UsageSummary) => ComponentChildren];

const MAX_ROWS = 400;
const duration = (ms: number | undefined) => (ms === undefined ? UNKNOWN : formatDuration(ms));

const MODEL_COLUMNS: Column[] = [
  ["Model calls", (row) => formatCount(row.model_calls)],
  ["Input", (row) => formatCompact(row.prompt_tokens)],
  ["Cached", (row) => (row.cached_tokens ? formatShare(row.cached_tokens, row.prompt_tokens ?? 0) : UNKNOWN)],
  ["Output", (row) => formatCompact(row.completion_tokens)],
  ["Latency", (row) => duration(row.mean_model_latency_ms)],
  ["Cost", (row) => <Cost usage={row} />],
];
const TOOL_COLUMNS: Column[] = [
  ["Tool calls", (row) => formatCount(row.tool_calls)],
  ["Failures", (row) => formatCount(row.tool_failures)],
];

function columnsFor(by: Group): Column[] {
  if (by === "model") return [...TOOL_COLUMNS, ...MODEL_COLUMNS];
  if (by !== "tool") return [["Traces", (row) => formatCount(row.traces)], ...TOOL_COLUMNS, ...MODEL_COLUMNS];
  return [
    ...TOOL_COLUMNS,
    ["Failure rate", (row) => formatShare(row.tool_failures, row.tool_calls)],
    ["Mean duration", (row) => duration(row.mean_tool_duration_ms)],
  ];
}

export function groupLabel(by: Group, key: string): string {
  return (by === "host" ? hostName(key) : key) || "Unknown";
}

/** Each row leads to its traces. */
export function UsageTable({ report: { by, rows }, filters }: { report: UsageReport; filters: Query }) {
  const columns = columnsFor(by);
  const filter = { day: "range", model: "q", tool: "q", user: "user", host: "host" }[by];
  return (
    <div class="card scrolls">
      <table class="table">
        <thead>
          <tr>
            <th class="capitalised">{by}</th>
            {columns.map(([head]) => (
              <th key={head} class="number">
                {head}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {(by === "day" ? rows.toReversed() : rows).slice(0, MAX_ROWS).map((row) => (
            <tr key={row.key} class="linked">
              <td class="group clip">
                {row.key ? (
                  <a class="row-link" href={withQuery("/traces", { ...filters, [filter]: row.key })}>
                    {groupLabel(by, row.key)}
                  </a>
                ) : (
                  <span class="muted">Unknown</span>
                )}
              </td>
              {columns.map(([head, cell]) => (
                <td key={head} class="number">
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
