import type { UsageSummary } from "@tracenote/insights";
import type { UsageCharts } from "@tracenote/server";
import { formatDuration } from "@tracenote/terminal";
import { ChartColumn } from "lucide-preact";
import { getJson, type Query } from "../data/api.js";
import { setQuery } from "../data/route.js";
import { useLive } from "../data/use-live.js";
import { Cost } from "../ui/badges.js";
import { FacetFilters } from "../ui/facet-filters.js";
import { type Choices, Segments } from "../ui/fields.js";
import { Figure } from "../ui/figure.js";
import { formatCompact, formatCount, formatShare, plural, totalTokens, UNKNOWN } from "../ui/format.js";
import { LoadFailure, Loading, Notice } from "../ui/notice.js";
import { useTitle } from "../ui/use-title.js";
import { DayChart } from "./day-chart.js";
import { measuresFor } from "./measures.js";
import { groupLabel, UsageTable } from "./usage-table.js";

const GROUPS: Choices = [
  ["day", "Day"],
  ["model", "Model"],
  ["user", "User"],
  ["host", "Host"],
  ["tool", "Tool"],
];
const PERIODS: Choices = [
  ["7", "7 days"],
  ["30", "30 days"],
  ["90", "90 days"],
  ["365", "Year"],
];

export function UsagePage({ query }: { query: Query }) {
  const { by = "day", host, user } = query;
  const period = PERIODS.find(([days]) => days === query.days)?.[0] ?? "30";
  const { data, error, loading } = useLive(
    () => loadUsage(by, Number(period), { host, user }),
    [by, period, host, user],
    { everyMs: 5000 },
  );
  useTitle("Usage");
  return (
    <div class="page">
      <h1 class="visually-hidden">Usage</h1>
      <div class="toolbar">
        <Segments label="Group by" value={by} choices={GROUPS} onChange={(value) => setQuery({ by: value })} />
        <span class="push" />
        <FacetFilters query={query} onChange={setQuery} />
        <Segments label="Period" value={period} choices={PERIODS} onChange={(days) => setQuery({ days })} />
      </div>
      {error ? <LoadFailure error={error} /> : !data && <Loading />}
      {data && (
        <div class="stack" aria-busy={loading}>
          <Totals total={data.total} />
          {data.charts.rows.length > 0 ? (
            <Breakdown {...data} filters={{ host, user }} />
          ) : (
            <Notice icon={ChartColumn} title="No usage in this period">
              <p>Try a longer period, or fewer filters.</p>
            </Notice>
          )}
        </div>
      )}
    </div>
  );
}

async function loadUsage(by: string, dayCount: number, filters: Query) {
  const now = new Date();
  const [year, month, firstDay] = [now.getFullYear(), now.getMonth(), now.getDate() - dayCount + 1];
  const days = Array.from({ length: dayCount }, (_, i) =>
    new Date(Date.UTC(year, month, firstDay + i)).toISOString().slice(0, 10),
  );
  const query = {
    ...filters,
    since: new Date(year, month, firstDay).toISOString(),
    until: new Date(year, month, firstDay + dayCount).toISOString(),
    time_zone: Intl.DateTimeFormat().resolvedOptions().timeZone,
  };
  // Grouping by model leaves out the tools, and by tool the models; the totals need both.
  const [charts, whole] = await Promise.all([
    getJson<UsageCharts>("/usage", { ...query, by }),
    by === "model" || by === "tool" ? getJson<UsageCharts>("/usage", query) : undefined,
  ]);
  return { charts, days, total: (whole ?? charts).total };
}

function Totals({ total }: { total: UsageSummary }) {
  const { cached_tokens, prompt_tokens = 0, tool_calls, tool_failures, mean_model_latency_ms: latency } = total;
  return (
    <dl class="card figures totals">
      <Figure
        label="Cost"
        note={total.unpriced_calls > 0 ? `${plural(total.unpriced_calls, "call")} unpriced` : "list-price estimate"}
      >
        <Cost usage={total} />
      </Figure>
      <Figure label="Tokens" note={cached_tokens && `${formatShare(cached_tokens, prompt_tokens)} of input cached`}>
        {formatCompact(totalTokens(total))}
      </Figure>
      <Figure label="Traces">{formatCount(total.traces)}</Figure>
      <Figure label="Mean model latency" note={plural(total.model_calls, "call")}>
        {latency === undefined ? UNKNOWN : formatDuration(latency)}
      </Figure>
      <Figure
        label="Tool failures"
        note={tool_calls > 0 && `${formatShare(tool_failures, tool_calls)} of ${plural(tool_calls, "call")}`}
      >
        {formatCount(tool_failures)}
      </Figure>
    </dl>
  );
}

function Breakdown({ charts, days, filters }: { charts: UsageCharts; days: string[]; filters: Query }) {
  const series = charts.series.map(({ key, days }) => ({
    label: key === undefined ? (charts.by === "day" ? "All" : "Others") : groupLabel(charts.by, key),
    days: new Map(days.map((day) => [day.key, day])),
  }));
  return (
    <>
      {charts.by !== "day" && (
        <ul class="legend" aria-label="Legend">
          {series.map(({ label }, i) => (
            <li key={i}>
              <span class={`swatch series-${i}`} />
              <span class="clip">{label}</span>
            </li>
          ))}
        </ul>
      )}
      <div class="charts">
        {measuresFor(charts.by).map((measure) => (
          <DayChart key={measure.title + days.length} measure={measure} days={days} series={series} />
        ))}
      </div>
      <UsageTable report={charts} filters={filters} />
      <p class="muted">{charts.note} A “+” marks a sum that leaves out unpriced calls.</p>
    </>
  );
}
