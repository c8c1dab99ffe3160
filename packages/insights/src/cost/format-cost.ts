import type { UsageSummary } from "./summarize.js";

/** `$1,204.50`, `$0.0031`; an amount too small to show is never `$0`. */
export function formatDollars(amount: number): string {
  if (amount > 0 && amount < 0.0001) return "<$0.0001";
  const digits = amount > 0 && amount < 0.1 ? 4 : 2;
  return `$${amount.toFixed(digits).replace(/\B(?=(\d{3})+\.)/g, ",")}`;
}

/** The cost, with `+` if some calls could not be priced; `unpriced` if none could; nothing if there were no calls. */
export function formatCost({
  cost_usd,
  unpriced_calls,
}: Pick<UsageSummary, "cost_usd" | "unpriced_calls">): string | undefined {
  if (cost_usd === undefined) return unpriced_calls > 0 ? "unpriced" : undefined;
  return formatDollars(cost_usd) + (unpriced_calls > 0 ? "+" : "");
}
