import { formatCost, type UsageReport } from "@tracenote/insights";
import { type Column, formatCsvRow, formatDuration, formatTable, type Screen } from "@tracenote/terminal";
import { formatCount } from "../traces/format-values.js";

type Row = UsageReport["rows"][number];
type Field = Exclude<keyof Row, "key">;

const TOOL_FIELDS: Field[] = ["tool_calls", "tool_failures"];
const MODEL_FIELDS: Field[] = [
  "model_calls",
  "prompt_tokens",
  "cached_tokens",
  "cache_write_tokens",
  "completion_tokens",
  "mean_model_latency_ms",
  "cost_usd",
  "unpriced_calls",
];

function fieldsFor(by: UsageReport["by"]): Field[] {
  if (by === "tool") return [...TOOL_FIELDS, "mean_tool_duration_ms"];
  return [...(by === "model" ? [] : (["traces"] as const)), ...TOOL_FIELDS, ...MODEL_FIELDS];
}

/** A field with no head is left out of the table. */
const HEADS: Partial<Record<Field, string>> = {
  traces: "TRACES",
  tool_calls: "TOOLS",
  tool_failures: "FAILED",
  mean_tool_duration_ms: "MEAN TIME",
  model_calls: "CALLS",
  prompt_tokens: "INPUT",
  cached_tokens: "CACHED",
  completion_tokens: "OUTPUT",
  mean_model_latency_ms: "LATENCY",
  cost_usd: "COST",
};

function cell(row: Row, field: Field): string | undefined {
  const value = row[field];
  if (field === "cost_usd") return formatCost(row);
  return value !== undefined && field.endsWith("_ms") ? formatDuration(value) : formatCount(value);
}

export function formatStatsTable({ by, rows, total, note }: UsageReport, screen: Screen): string {
  const last = { ...total, key: "Total" };
  const tone = (row: Row) => (row === last ? "bold" : undefined);
  const columns: Column<Row>[] = [
    { head: by.toUpperCase(), cell: ({ key }) => key || "(unknown)", tone },
    ...fieldsFor(by).flatMap((field) => {
      const head = HEADS[field];
      return head ? { head, cell: (row: Row) => cell(row, field), tone, alignRight: true } : [];
    }),
  ];
  const table = formatTable([...rows, last], columns, screen);
  if (by === "tool") return table;
  const unpriced = `Unpriced calls, left out of the sums marked "+": ${formatCount(total.unpriced_calls)}. Add "prices" to your config.json.`;
  return `${table}\n\n${screen.paint("dim", total.unpriced_calls > 0 ? `${note}\n${unpriced}` : note)}`;
}

/** With no total, so that a spreadsheet can sum the columns. */
export function formatStatsCsv({ by, rows }: UsageReport): string {
  const fields = fieldsFor(by);
  const heads = fields.map((field) => (field === "cost_usd" ? "estimated_cost_usd" : field));
  const value = (row: Row, field: Field) => row[field] ?? (field === "cost_usd" ? formatCost(row) : undefined);
  return [[by, ...heads], ...rows.map((row) => [row.key, ...fields.map((field) => value(row, field))])]
    .map(formatCsvRow)
    .join("\n");
}
