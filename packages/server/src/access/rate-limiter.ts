import { Refusal } from "../refusal.js";

const MAX_CALLERS = 10_000;

/** A token bucket for each caller, which holds two seconds' worth. The returned function throws when it is empty. */
export function rateLimiter(perSecond: number, now = () => performance.now()): (caller: string) => void {
  const capacity = Math.max(1, perSecond * 2);
  const buckets = new Map<string, { tokens: number; at: number }>();
  return (caller) => {
    const at = now();
    const last = buckets.get(caller) ?? { tokens: capacity, at };
    const tokens = Math.min(capacity, last.tokens + ((at - last.at) / 1000) * perSecond);
    if (tokens < 1) {
      const wait = Math.ceil((1 - tokens) / perSecond);
      throw new Refusal(
        429,
        `Over the rate limit of ${perSecond} requests a second. Send larger batches, less often.`,
        wait,
      );
    }
    if (buckets.size >= MAX_CALLERS) buckets.clear();
    buckets.set(caller, { tokens: tokens - 1, at });
  };
}
