import { calcPrice, type ModelPrice, type PriceCalculation } from "@pydantic/genai-prices";
import type { UsageRow } from "@tracenote/store/core";
import type { PriceOverrides } from "../price-overrides.js";

type Rates = PriceOverrides[string] & { per_thousand_calls?: number | undefined };
type Calls = Omit<UsageRow, "kind" | "group">;

/** US dollars for a sum of model calls, or `undefined` if the model has no price. */
export type Pricer = (calls: Calls) => number | undefined;

const MAX_REMEMBERED = 20_000;
const MAX_MODEL_NAME = 200;

export function createPricer(overrides: PriceOverrides = {}): Pricer {
  // A look-up takes a tenth of a millisecond, and a chart needs thousands.
  const remembered = new Map<string, Rates | undefined>();

  function ratesFor({ provider, model, band, day }: Calls): Rates | undefined {
    const always = `${band}\0${provider}\0${model}`;
    const thatDay = `${day}\0${always}`;
    if (remembered.has(always)) return remembered.get(always);
    if (remembered.has(thatDay)) return remembered.get(thatDay);

    const override = findOverride(overrides, provider, model);
    const listed = override ? undefined : findListed(provider, model, day);
    const rates = override ?? (listed && ratesInBand(listed.model_price, band));
    if (remembered.size >= MAX_REMEMBERED) remembered.clear();
    remembered.set(Array.isArray(listed?.model.prices) ? thatDay : always, rates);
    return rates;
  }

  return (calls) => {
    const rates = calls.metered > 0 ? ratesFor(calls) : undefined;
    if (!rates) return undefined;
    const { input, output, cache_read = input, cache_write = input, per_thousand_calls = 0 } = rates;
    const fresh = calls.prompt_tokens - calls.cached_tokens - calls.cache_write_tokens;
    const cache = calls.cached_tokens * cache_read + calls.cache_write_tokens * cache_write;
    return (
      (fresh * input + cache + calls.completion_tokens * output) / 1e6 + (calls.metered * per_thousand_calls) / 1e3
    );
  };
}

/** An exact name wins over a pattern, and a longer key over a shorter. */
function findOverride(overrides: PriceOverrides, provider: string, model: string): Rates | undefined {
  const names = [`${provider}/${model}`, model];
  const patterns = Object.keys(overrides)
    .filter((key) => key.endsWith("*") && names.some((name) => name.startsWith(key.slice(0, -1))))
    .sort((a, b) => b.length - a.length);
  const key = [...names, ...patterns].find((name) => Object.hasOwn(overrides, name));
  return key === undefined ? undefined : overrides[key];
}

/** The provider's own price; failing that, as for a model reached through a gateway, its maker's. */
function findListed(provider: string, model: string, day: string): PriceCalculation | undefined {
  if (model.length > MAX_MODEL_NAME) return undefined;
  const timestamp = new Date(`${day}T12:00:00Z`);
  const bareName = model.slice(model.lastIndexOf("/") + 1);
  try {
    return (
      calcPrice({}, model, { providerId: provider, timestamp }) ?? calcPrice({}, bareName, { timestamp }) ?? undefined
    );
  } catch {
    // It throws on a date that it cannot read; such a call is unpriced.
    return undefined;
  }
}

function ratesInBand(prices: ModelPrice, band: number): Rates | undefined {
  const rate = (key: string) => {
    const price = prices[key];
    return typeof price === "object"
      ? (price.tiers.findLast(({ start }) => band >= start)?.price ?? price.base)
      : price;
  };
  const input = rate("input_mtok");
  // The list also names models for which it has no price by the token.
  if (input === undefined) return undefined;
  return {
    input,
    output: rate("output_mtok") ?? 0,
    cache_read: rate("cache_read_mtok"),
    cache_write: rate("cache_write_mtok"),
    per_thousand_calls: rate("requests_kcount"),
  };
}
