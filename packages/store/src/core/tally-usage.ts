import type { LlmCall, Step, Trace } from "@tracenote/schema";

export const HOUR_MS = 3_600_000;

/**
 * Prompt sizes above which some model's price changes. Calls are summed within these bands, so that a sum can be
 * priced later, with whatever prices hold then, as exactly as its calls one by one.
 */
export const PROMPT_BANDS = [100_000, 128_000, 199_999, 200_000, 256_000, 272_000, 512_000] as const;

export const MEASURES = [
  "count",
  "failures",
  // How many of `count` have a duration, and how many have token counts.
  "timed",
  "metered",
  "duration_ms",
  "prompt_tokens",
  "completion_tokens",
  "cached_tokens",
  "cache_write_tokens",
] as const;

export type UsageMeasures = Record<(typeof MEASURES)[number], number>;

/** What one trace did with one model or tool in one hour; or, with the kind `trace`, the trace itself. */
export interface UsageTally extends UsageMeasures {
  /** Hours since 1970. */
  hour: number;
  kind: "trace" | "llm" | "tool";
  provider: string;
  /** For a tool call, the model that asked for it, if known. */
  model: string;
  tool: string;
  /** The largest of `PROMPT_BANDS` that each call's prompt exceeded, or 0. */
  band: number;
}

/** Far beyond any real call, and small enough that a wrong figure can be added to a sum and taken out again exactly. */
const MAX_AMOUNT = 1e12;
const amount = (value = 0) => Math.min(Math.round(value), MAX_AMOUNT);

export function noUsage(): UsageMeasures {
  return {
    count: 0,
    failures: 0,
    timed: 0,
    metered: 0,
    duration_ms: 0,
    prompt_tokens: 0,
    completion_tokens: 0,
    cached_tokens: 0,
    cache_write_tokens: 0,
  };
}

export function tallyUsage(trace: Trace): UsageTally[] {
  const tallies = new Map<string, UsageTally>();
  function tally(time: string, kind: UsageTally["kind"], model = "", tool = "", provider = "", band = 0): UsageTally {
    const key = `${time.slice(0, 13)}${kind}${band} ${model.length} ${model}${tool}${provider}`;
    let found = tallies.get(key);
    if (!found) {
      found = { hour: Math.floor(Date.parse(time) / HOUR_MS), kind, provider, model, tool, band, ...noUsage() };
      tallies.set(key, found);
    }
    return found;
  }
  const tallyModel = (time: string, call: LlmCall, calls: number) =>
    addTokens(
      tally(time, "llm", call.model, "", call.provider, bandOf((call.prompt_tokens ?? 0) / calls)),
      call,
      calls,
    );

  addOutcome(tally(trace.current_datetime, "trace"), trace.status, trace.duration * 1000);
  const firstModel = trace.steps.find(({ llm }) => llm)?.llm?.model;
  // A subagent may use another model than its parent does.
  const latestModel = new Map<string | undefined, string>();
  for (const { parent_id, llm, tool, started_at, status, duration_ms } of trace.steps) {
    if (tool)
      addOutcome(tally(started_at, "tool", latestModel.get(parent_id) ?? firstModel, tool.name), status, duration_ms);
    if (!llm) continue;
    latestModel.set(parent_id, llm.model);
    const latency = llm.latency_ns === undefined ? duration_ms : llm.latency_ns / 1e6;
    addOutcome(tallyModel(started_at, llm, 1), status, latency);
  }
  // A sender may report its totals alone.
  for (const total of latestModel.size > 0 ? [] : (trace.llm_usage?.by_model ?? [])) {
    const calls = amount(total.api_calls_count) || 1;
    tallyModel(trace.current_datetime, total, calls).count += calls;
  }
  return [...tallies.values()];
}

function bandOf(promptTokens: number): number {
  return PROMPT_BANDS.findLast((size) => promptTokens > size) ?? 0;
}

function addOutcome(sum: UsageMeasures, status: Step["status"], ms: number | undefined): void {
  sum.count++;
  if (status === "error") sum.failures++;
  if (ms === undefined) return;
  sum.timed++;
  sum.duration_ms += amount(ms);
}

function addTokens(sum: UsageMeasures, call: LlmCall, calls: number): UsageMeasures {
  if (call.prompt_tokens === undefined && call.completion_tokens === undefined) return sum;
  const prompt = amount(call.prompt_tokens);
  const cached = Math.min(amount(call.cached_tokens), prompt);
  sum.metered += calls;
  sum.prompt_tokens += prompt;
  sum.completion_tokens += amount(call.completion_tokens);
  sum.cached_tokens += cached;
  sum.cache_write_tokens += Math.min(amount(call.cache_write_tokens), prompt - cached);
  return sum;
}
