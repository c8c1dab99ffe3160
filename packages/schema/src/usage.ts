// Also an entry point of its own, "@tracenote/schema/usage", for code that cannot afford to load zod.
import type { LlmCall, LlmUsage, ModelUsage } from "./trace.js";

/** The counts that a model call may have. */
export const TOKEN_FIELDS = [
  "prompt_tokens",
  "completion_tokens",
  "cached_tokens",
  "cache_write_tokens",
  "reasoning_tokens",
] as const;

/** Adds up the model calls among `steps`. A count that no call reported stays absent; with no calls, so does the sum. */
export function sumUsage(steps: Iterable<{ llm?: LlmCall | undefined }>): LlmUsage | undefined {
  const rows: ModelUsage[] = [];
  for (const { llm } of steps) {
    if (!llm) continue;
    let row = rows.find(({ provider, model }) => model === llm.model && provider === llm.provider);
    if (!row) {
      row = { provider: llm.provider, model: llm.model, api_calls_count: 0 };
      rows.push(row);
    }
    row.api_calls_count++;
    for (const field of TOKEN_FIELDS) add(row, field, llm[field]);
    add(row, "total_tokens", llm.prompt_tokens);
    add(row, "total_tokens", llm.completion_tokens);
  }
  if (rows.length === 0) return undefined;

  const usage: LlmUsage = { api_calls_count: 0, by_model: rows };
  for (const row of rows) {
    usage.api_calls_count += row.api_calls_count;
    add(usage, "prompt_tokens", row.prompt_tokens);
    add(usage, "completion_tokens", row.completion_tokens);
    add(usage, "total_tokens", row.total_tokens);
  }
  return usage;
}

function add<Field extends string>(sum: Partial<Record<Field, number>>, field: Field, amount: number | undefined) {
  if (amount !== undefined) sum[field] = (sum[field] ?? 0) + amount;
}
