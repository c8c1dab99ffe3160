import type { Step } from "@tracenote/schema";
import type { Tone } from "@tracenote/terminal";

const TONES: Record<Step["status"], Tone> = {
  ok: "green",
  running: "cyan",
  error: "red",
  denied: "yellow",
  cancelled: "yellow",
};

export const toneOf = (status: Step["status"]) => TONES[status];

export function formatCount(count: number | undefined): string | undefined {
  return count?.toString().replace(/\B(?=(\d{3})+$)/g, ",");
}

/** `1,200 in (1,000 cached), 30 out`, leaving out what is not known. */
export function formatTokens(usage: {
  prompt_tokens?: number;
  completion_tokens?: number;
  cached_tokens?: number;
}): string {
  const { prompt_tokens, completion_tokens, cached_tokens } = usage;
  const cached = cached_tokens ? ` (${formatCount(cached_tokens)} cached)` : "";
  return [
    prompt_tokens !== undefined && `${formatCount(prompt_tokens)} in${cached}`,
    completion_tokens !== undefined && `${formatCount(completion_tokens)} out`,
  ]
    .filter(Boolean)
    .join(", ");
}
