// OTLP and Infinium cannot replace a trace: one sent twice would have its steps and tokens counted twice.
import type { LlmUsage, Trace } from "@tracenote/schema";

/** How much of one trace has gone into the outbox. */
export interface Sent {
  version: 1;
  parts: number;
  steps: string[];
  errors: number;
  duration: number;
  status: Trace["status"];
  usage?: LlmUsage | undefined;
}

/** What a trace holds beyond `sent`, as a trace of its own numbered by `part`; `undefined` if there is nothing new. */
export function unsentPart(
  trace: Trace,
  sent: Sent | undefined,
  isFinal = trace.status !== "running",
): { part: Trace; sent: Sent } | undefined {
  const known = new Set(sent?.steps);
  // A step that is still running goes with a later part, once its outcome is known.
  const steps = trace.steps.filter(({ id, status }) => !known.has(id) && (status !== "running" || isFinal));
  const errors = trace.errors.slice(sent?.errors ?? 0);
  const usage = usageSince(trace.llm_usage, sent?.usage);
  if (sent?.status === trace.status && steps.length === 0 && errors.length === 0 && !usage) return undefined;

  const elapsed = Math.min(sent?.duration ?? 0, trace.duration);
  const start = new Date(Date.parse(trace.current_datetime) + elapsed * 1000).toISOString();
  const later = sent && { part: sent.parts, current_datetime: start, duration: trace.duration - elapsed };
  return {
    part: { ...trace, ...later, steps, errors, llm_usage: usage },
    sent: {
      version: 1,
      parts: (sent?.parts ?? 0) + 1,
      steps: [...known, ...steps.map(({ id }) => id)],
      errors: trace.errors.length,
      duration: trace.duration,
      status: trace.status,
      usage: trace.llm_usage,
    },
  };
}

function usageSince(now: LlmUsage | undefined, before: LlmUsage | undefined): LlmUsage | undefined {
  if (!now || !before) return now;
  const by_model = now.by_model
    .map((row) =>
      subtract(
        row,
        before.by_model.find(({ model, provider }) => model === row.model && provider === row.provider),
      ),
    )
    .filter(hasUse);
  const usage = { ...subtract(now, before), by_model };
  return hasUse(usage) ? usage : undefined;
}

function subtract<Counts extends Record<string, unknown>>(now: Counts, before: Counts | undefined): Counts {
  const entries = Object.entries(now).map(([field, value]) => [
    field,
    typeof value === "number" ? Math.max(0, value - Number(before?.[field] ?? 0)) : value,
  ]);
  return Object.fromEntries(entries);
}

function hasUse({ api_calls_count, total_tokens = 0 }: Pick<LlmUsage, "api_calls_count" | "total_tokens">): boolean {
  return api_calls_count > 0 || total_tokens > 0;
}
