import { calcPrice, waitForUpdate } from "@pydantic/genai-prices";
import { PROMPT_BANDS, tallyUsage } from "@tracenote/store/core";
import { expect, test } from "vitest";
import { makeTrace, modelStep } from "../../store/test/make-trace.mjs";
import { createPricer, priceOverridesSchema, summarize } from "../src/index.ts";

const summary = (steps, overrides) => summarize(tallyUsage(makeTrace("a", { steps })), createPricer(overrides));
const MILLION = { prompt_tokens: 1_000_000, completion_tokens: 0 };

test("cache reads and writes are priced apart from fresh input", () => {
  const tokens = { prompt_tokens: 100_000, cached_tokens: 70_000, cache_write_tokens: 20_000, completion_tokens: 1000 };
  // Anthropic's list: $3 input, $0.30 cache read, $3.75 cache write and $15 output, per million.
  expect(summary([modelStep("claude-sonnet-4-5", tokens)]).cost_usd).toBeCloseTo(0.03 + 0.021 + 0.075 + 0.015, 9);
});

test("for every listed model, a sum costs what the library charges for its calls one by one", async () => {
  const sizes = [10, 3000, ...PROMPT_BANDS.flatMap((size) => [size, size + 1])];
  const timestamp = new Date("2026-12-01T12:00:00Z");
  let tiered = 0;
  for (const provider of await waitForUpdate()) {
    for (const { id } of provider.models) {
      const prices = calcPrice({}, id, { providerId: provider.id, timestamp })?.model_price;
      if (prices?.input_mtok === undefined) continue;
      const hasTiers = Object.values(prices).some((price) => price?.tiers);
      tiered += Number(hasTiers);
      for (const price of Object.values(prices))
        for (const { start } of price?.tiers ?? []) expect(PROMPT_BANDS).toContain(start);
      let expected = 0;
      const steps = (hasTiers ? sizes : [3000]).map((size) => {
        const usage = { input_tokens: size, cache_read_tokens: 4, cache_write_tokens: 3, output_tokens: 500 };
        expected += calcPrice(usage, id, { providerId: provider.id, timestamp }).total_price;
        const tokens = { prompt_tokens: size, cached_tokens: 4, cache_write_tokens: 3, completion_tokens: 500 };
        return modelStep(id, { provider: provider.id, ...tokens });
      });
      expect(summary(steps).cost_usd, `${provider.id}/${id}`).toBeCloseTo(expected, 8);
    }
  }
  expect(tiered).toBeGreaterThan(10);
});

test("an unknown model, or a call with no token counts, is unpriced and never $0", () => {
  for (const step of [
    modelStep("our-own-model", MILLION),
    modelStep("constructor", MILLION),
    modelStep("claude-sonnet-4-5", {}),
  ]) {
    expect(summary([step])).not.toHaveProperty("cost_usd");
    expect(summary([step]).unpriced_calls).toBe(1);
  }
  const mixed = summary([modelStep("our-own-model", MILLION), modelStep("claude-haiku-4-5", MILLION)]);
  expect(mixed).toMatchObject({ cost_usd: 1, unpriced_calls: 1, model_calls: 2 });
});

test("a model reached through a gateway has its maker's price", () => {
  for (const model of ["claude-haiku-4.5", "anthropic/claude-haiku-4-5"]) {
    expect(summary([modelStep(model, { ...MILLION, provider: "our-gateway" })]).cost_usd).toBe(1);
  }
});

test("the most specific override wins over the list", () => {
  const at = (input) => ({ input, output: 0 });
  const overrides = priceOverridesSchema.parse({
    "*": at(9),
    "claude-*": at(7),
    "claude-haiku-4-5": at(5),
    "azure/claude-haiku-4-5": at(0),
  });
  const cost = (model, provider = "anthropic") =>
    summary([modelStep(model, { ...MILLION, provider })], overrides).cost_usd;
  expect([cost("x"), cost("claude-x"), cost("claude-haiku-4-5"), cost("claude-haiku-4-5", "azure")]).toEqual([
    9, 7, 5, 0,
  ]);
  expect(priceOverridesSchema.safeParse({ x: { input: 1, output: 1, cached: 1 } }).success).toBe(false);
});

test("more cached tokens than prompt tokens cannot make a cost negative", () => {
  const tokens = { prompt_tokens: 1_000_000, cached_tokens: 5_000_000 };
  expect(summary([modelStep("claude-haiku-4-5", tokens)]).cost_usd).toBe(0.1);
});
