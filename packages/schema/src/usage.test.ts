import { expect, test } from "vitest";
import { sumUsage } from "./usage.js";

test("calls add up by model and in total", () => {
  const usage = sumUsage([
    { llm: { provider: "openai", model: "a", prompt_tokens: 10, completion_tokens: 1, cached_tokens: 4 } },
    {},
    { llm: { provider: "openai", model: "a", prompt_tokens: 20, completion_tokens: 2 } },
    { llm: { provider: "xai", model: "a", prompt_tokens: 300 } },
  ]);
  expect(usage).toStrictEqual({
    prompt_tokens: 330,
    completion_tokens: 3,
    total_tokens: 333,
    api_calls_count: 3,
    by_model: [
      {
        provider: "openai",
        model: "a",
        prompt_tokens: 30,
        completion_tokens: 3,
        total_tokens: 33,
        cached_tokens: 4,
        api_calls_count: 2,
      },
      { provider: "xai", model: "a", prompt_tokens: 300, total_tokens: 300, api_calls_count: 1 },
    ],
  });
});

test("what is not known is absent, never 0", () => {
  expect(sumUsage([{}])).toBeUndefined();
  expect(sumUsage([{ llm: { provider: "openai", model: "a" } }])).toStrictEqual({
    api_calls_count: 1,
    by_model: [{ provider: "openai", model: "a", api_calls_count: 1 }],
  });
});
