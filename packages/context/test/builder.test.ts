import { expect, onTestFinished, test, vi } from "vitest";
import { currentTrace } from "../src/index.js";
import { recorded } from "./recorded.js";

// The product takes its timers from the module, so that a user's fake timers cannot stop it.
vi.mock("node:timers", async (original) => ({ ...(await original()), setInterval: (...args) => setInterval(...args) }));

const call = (model, prompt_tokens) => ({ llm: { provider: "local", model, prompt_tokens, completion_tokens: 1 } });

test("a trace can be built by hand, with steps, tags and handled errors", async () => {
  const { tracer, options, traces } = recorded({ tags: { region: "eu" } });
  const trace = tracer.startTrace("Ticket", options).setInput("Refund").setTag("attempt", 2).setTag("api_key", "k");
  expect(await trace.step("Search", async () => ["a"], { tool: "search", input: { q: "refund" } })).toEqual(["a"]);
  expect(() => trace.step("Parse", () => JSON.parse("{"))).toThrow(SyntaxError);
  trace.addStep("Ask", { ...call("small", 10), durationMs: 250 }).recordError(new Error("Retried"));
  trace.startStep("Forgotten");
  expect(trace.build().status).toBe("running");
  trace.end("Done");
  trace.fail(new Error("Too late"));

  expect(traces).toMatchObject([
    {
      status: "ok",
      input_summary: "Refund",
      output_summary: "Done",
      tags: { region: "eu", attempt: "2", api_key: "[REDACTED]" },
      errors: [{ message: "Retried", recoverable: true }],
      llm_usage: { total_tokens: 11, api_calls_count: 1 },
      steps: [
        { action: "tool_use", tool: { name: "search" }, input_preview: '{"q":"refund"}', output_preview: '["a"]' },
        { status: "error", error: { error_type: "SyntaxError" } },
        { action: "llm_call", status: "ok", duration_ms: 250 },
        { status: "cancelled" },
      ],
    },
  ]);
});

test("past 5,000 steps a trace stops growing, and its totals stay right", () => {
  const { trace, traces } = recorded();
  trace("Loop", () => {
    for (let i = 0; i < 6000; i++) currentTrace().addStep("Ask", call(i % 2 ? "odd" : "even", 2));
  })();
  expect(traces[0].steps).toHaveLength(5000);
  expect(traces[0]).toMatchObject({
    omitted_steps: 1000,
    llm_usage: { total_tokens: 18_000, api_calls_count: 6000, by_model: [{ api_calls_count: 3000 }, { model: "odd" }] },
  });
});

test("a trace that waits for abandoned work is reported within a minute, and again if the work goes on", () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const { trace, traces } = recorded();
  const generator = trace("Slow", function* () {
    yield 1;
  })();
  generator.next();
  vi.advanceTimersByTime(20_000);
  expect(traces).toEqual([]);
  vi.advanceTimersByTime(40_000);
  generator.next();
  expect(traces).toMatchObject([{ status: "running" }, { id: traces[0].id, status: "ok" }]);
});
