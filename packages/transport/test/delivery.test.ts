import { readFileSync } from "node:fs";
import { join } from "node:path";
import { traceSchema } from "@tracenote/schema";
import { sumUsage } from "@tracenote/schema/usage";
import { describe, expect, test } from "vitest";
import {
  enqueueTraces,
  flushOutbox,
  flushQueue,
  openQueue,
  outboxStatus,
  outcomeOf,
  post,
  resolveDestination,
} from "../src/index.js";
import { aCall, aTrace, everythingIn, newHome, startSink } from "./sink.js";

async function setUp(answer, options = {}, env = {}) {
  const sink = await startSink(answer);
  const home = newHome();
  const settings = { endpoint: sink.endpoint, agentId: "billing", agentSecret: "open-sesame", ...options };
  const destination = resolveDestination(settings, env);
  return {
    sink,
    home,
    settings,
    add: (...traces) =>
      enqueueTraces(
        home,
        destination,
        traces.map((id) => (typeof id === "string" ? aTrace(id) : id)),
      ),
    flush: (deadlineMs = 30_000) => flushOutbox(home, { destination, deadlineMs }),
    ids: () => sink.traces().map(({ id }) => id),
  };
}
const inTurn =
  (...replies) =>
  () =>
    replies.shift() ?? {};

describe("our own protocol", () => {
  test("traces go in one compressed request, in order, and only once", async () => {
    const { sink, add, flush } = await setUp();
    add("a", "b", "c");
    expect(await flush()).toEqual({ delivered: 3, dropped: 0, left: [] });
    expect(await flush()).toEqual({ delivered: 0, dropped: 0, left: [] });
    expect(sink.requests).toMatchObject([
      {
        url: "/api/v1/traces",
        headers: { "x-agent-id": "billing", "x-agent-key": "open-sesame", "content-encoding": "gzip" },
        json: { traces: [aTrace("a"), aTrace("b"), aTrace("c")] },
      },
    ]);
  });

  test("a trace that is queued again replaces the one still waiting", async () => {
    const { sink, add, flush } = await setUp();
    add(aTrace("a", { duration: 1 }), aTrace("a", { duration: 2 }));
    await flush();
    expect(sink.traces()).toEqual([aTrace("a", { duration: 2 })]);
  });

  test("server errors are retried, no sooner than Retry-After", async () => {
    const { sink, add, flush } = await setUp(inTurn({ status: 500 }, { status: 429, headers: { "retry-after": "1" } }));
    add("a");
    expect((await flush()).delivered).toBe(1);
    expect(sink.requests[2].at - sink.requests[1].at).toBeGreaterThanOrEqual(1000);
  });

  test("a Retry-After date past the deadline ends the flush, and binds the next one", async () => {
    const later = new Date(Date.now() + 600_000).toUTCString();
    const { sink, add, flush } = await setUp(() => ({ status: 503, headers: { "retry-after": later } }));
    add("a");
    await flush();
    expect((await flush()).left).toMatchObject([{ pending: 1, lastError: "HTTP 503" }]);
    expect(sink.requests).toHaveLength(1);
  });

  test.each([400, 413, 500])("one trace that draws a %i does not block the rest, and is kept aside", async (status) => {
    const { home, add, flush, ids } = await setUp(({ body }) => (body.includes('"bad"') ? { status } : {}));
    add("a", "b", "bad", "c", "d");
    expect(await flush()).toEqual({ delivered: 4, dropped: 1, dropReason: `HTTP ${status}`, left: [] });
    expect([...new Set(ids())]).toEqual(["a", "b", "c", "d"]);
    expect(JSON.parse(readFileSync(join(outboxStatus(home)[0].path, "rejected.jsonl")))).toEqual(aTrace("bad"));
  });

  test("an endpoint that fails on everything costs no trace", async () => {
    const { add, flush } = await setUp(() => ({ status: 500 }));
    add("a", "b", "c");
    expect(await flush()).toMatchObject({ delivered: 0, dropped: 0, left: [{ pending: 3, lastError: "HTTP 500" }] });
  });

  test("traces that the receipt rejects are counted and not sent again", async () => {
    const body = { accepted: 1, rejected: [{ index: 1, id: "b", error: "name is missing" }] };
    const { sink, home, add, flush } = await setUp(() => ({ body }));
    add("a", "b");
    expect(await flush()).toEqual({ delivered: 1, dropped: 1, dropReason: "name is missing", left: [] });
    expect(outboxStatus(home)).toMatchObject([{ pending: 0, dropped: 1 }]);
    expect(sink.requests).toHaveLength(1);
  });

  test("after a 401 the data is kept, no key is on disk, and a new key delivers it", async () => {
    const { sink, home, settings, add, flush, ids } = await setUp(({ headers }) =>
      headers["x-agent-key"] === "new-key" ? {} : { status: 401, body: { error: "open-sesame is\x1b[2J wrong" } },
    );
    add("a");
    expect((await flush()).left).toMatchObject([
      { endpoint: sink.endpoint, lastError: "HTTP 401: [REDACTED] is[2J wrong" },
    ]);
    expect(sink.requests).toHaveLength(1);
    expect(everythingIn(home)).not.toContain("open-sesame");
    await flushOutbox(home, { destination: resolveDestination({ ...settings, agentSecret: "new-key" }, {}) });
    expect(ids()).toEqual(["a"]);
  });

  test("a redirect is not followed, and a web page is no receipt", async () => {
    const elsewhere = await startSink();
    const { add, flush } = await setUp(
      inTurn({ status: 307, headers: { location: elsewhere.endpoint } }, { body: "<html>" }),
    );
    add("a");
    expect((await flush()).left).toMatchObject([{ pending: 1, lastError: "HTTP 307" }]);
    expect((await flush()).left).toMatchObject([{ pending: 1, lastError: expect.stringContaining("web page") }]);
    expect(elsewhere.requests).toEqual([]);
  });

  test("a flush ends at its deadline when the endpoint hangs, and the next one delivers", async () => {
    const { sink, add, flush, ids } = await setUp(() => "hang");
    add("a");
    expect((await flush(300)).left).toMatchObject([{ pending: 1, lastError: "No reply before the deadline" }]);
    sink.answer = () => ({});
    await flush();
    expect(ids()).toEqual(["a"]);
  });

  test("flushes at the same time deliver each trace once", async () => {
    const { add, flush, ids } = await setUp();
    add("a", "b");
    const reports = await Promise.all([flush(), flush(), flush()]);
    expect(reports.flatMap(({ left }) => left)).toEqual([]);
    expect(ids()).toEqual(["a", "b"]);
  });
});

test("a trace goes only to the endpoint and the agent that it was recorded for", async () => {
  const { sink, home, settings, add } = await setUp();
  const other = await startSink();
  add("a");
  for (const change of [{ endpoint: other.endpoint }, { agentId: "support" }, { protocol: "otlp" }]) {
    const { left } = await flushOutbox(home, { destination: resolveDestination({ ...settings, ...change }, {}) });
    expect(left).toMatchObject([{ endpoint: sink.endpoint, lastError: expect.stringContaining("credentials") }]);
  }
  expect([...sink.requests, ...other.requests]).toEqual([]);
});

test("what was recorded without credentials is delivered with no settings at all", async () => {
  const { home, add, ids } = await setUp(undefined, { agentId: undefined, agentSecret: undefined });
  add("a");
  await flushOutbox(home);
  expect(ids()).toEqual(["a"]);
});

test.each([
  ["long previews are shortened", 400, 5000, false],
  ["steps are left out when that is not enough", 9000, 10, true],
])("over 950 KB, %s, and the totals stay right", async (_name, count, length, omits) => {
  const { sink, add, flush } = await setUp();
  const steps = Array.from({ length: count }, (_, i) => aCall(`${i}`, { output_preview: "語".repeat(length) }));
  add(aTrace("big", { steps, llm_usage: sumUsage(steps) }));
  await flush();
  const trace = traceSchema.parse(sink.traces()[0]);
  expect(Buffer.byteLength(JSON.stringify(trace))).toBeLessThanOrEqual(950_000);
  expect(trace.llm_usage).toMatchObject({ total_tokens: count * 15, api_calls_count: count });
  expect(trace.steps.length + (trace.omitted_steps ?? 0)).toBe(count);
  expect(trace.steps.at(-1).id).toBe(`${count - 1}`);
  expect(trace.steps[0].output_preview?.length).toBe(omits ? undefined : 200);
});

describe("OTLP", () => {
  const otlp = (answer, env) => setUp(answer, { protocol: "otlp" }, env);
  const spansOf = (sink) => sink.accepted.flatMap(({ json }) => json.resourceSpans[0].scopeSpans[0].spans);
  const attribute = (span, key) => Object.values(span.attributes.find((entry) => entry.key === key)?.value ?? {})[0];

  test.each([
    [429, 2, 1],
    [502, 2, 1],
    [503, 2, 1],
    [504, 2, 1],
    [400, 1, 0],
    [500, 1, 0],
  ])("after a %i there are %i requests", async (status, requests, delivered) => {
    const { sink, add, flush } = await otlp(inTurn({ status }));
    add("a");
    expect(await flush()).toMatchObject({ delivered, dropped: 1 - delivered, left: [] });
    expect(sink.requests).toHaveLength(requests);
  });

  test("a partial success is counted and not retried", async () => {
    const { sink, add, flush } = await otlp(() => ({
      body: { partialSuccess: { rejectedSpans: "1", errorMessage: "too old" } },
    }));
    add("a", "b");
    expect(await flush()).toMatchObject({ delivered: 1, dropped: 1, dropReason: expect.stringContaining("too old") });
    expect(sink.requests).toHaveLength(1);
  });

  test("a session that is sent each turn has each step and each token in it once", async () => {
    const { sink, add, flush } = await otlp();
    const session = (status, duration, steps) => aTrace("s", { status, duration, steps, llm_usage: sumUsage(steps) });
    const running = aCall("2", { status: "running", llm: undefined });
    add(session("running", 1, [aCall("1"), running]));
    await flush();
    const whole = session("ok", 3, [aCall("1"), aCall("2"), aCall("3")]);
    add(whole, whole);
    await flush();
    const spans = spansOf(sink);
    expect(spans.map(({ name }) => name.split(" ")[0])).toEqual([
      "invoke_agent",
      "chat",
      "invoke_agent",
      "chat",
      "chat",
    ]);
    expect(new Set(spans.map(({ spanId }) => spanId)).size).toBe(5);
    expect(new Set(spans.map(({ traceId }) => traceId)).size).toBe(1);
    expect(spans.reduce((sum, span) => sum + (attribute(span, "gen_ai.usage.input_tokens") ?? 0), 0)).toBe(30);
  });

  test("tokens that a host reports only as a total are on the agent's span", async () => {
    const { sink, add, flush } = await otlp();
    add(aTrace("s", { llm_usage: sumUsage([aCall("1")]) }));
    await flush();
    expect(attribute(spansOf(sink)[0], "gen_ai.usage.output_tokens")).toBe(5);
  });

  test("spans name the service that recorded them, not the one that delivers them", async () => {
    const { sink, home, settings, add } = await otlp(undefined, { OTEL_SERVICE_NAME: "billing" });
    add("a");
    await flushOutbox(home, { destination: resolveDestination(settings, { OTEL_SERVICE_NAME: "cron" }) });
    expect(attribute(sink.requests[0].json.resourceSpans[0].resource, "service.name")).toBe("billing");
  });
});

test("Infinium gets one plain request a trace, within its documented limits", async () => {
  const { sink, add, flush } = await setUp(undefined, { protocol: "infinium" });
  add(aTrace("a", { name: "n".repeat(600), duration: 1e6, llm_usage: sumUsage([aCall("1")]) }), "b");
  expect((await flush()).delivered).toBe(2);
  const [first, second] = sink.requests;
  expect(first).toMatchObject({ url: "/agents/billing/trace", headers: { "x-agent-key": "open-sesame" } });
  expect(first.headers["content-encoding"]).toBeUndefined();
  expect(first.json.name).toHaveLength(500);
  expect(first.json).toMatchObject({
    duration: 86_400,
    llm_usage: { model: "gpt-5", provider: "openai", total_tokens: 15 },
  });
  expect(second.json.description).toBe("Classifier");
});

test("other records than traces can use the queue and its retries", async () => {
  const sink = await startSink(inTurn({ status: 503 }));
  const home = newHome();
  const url = `${sink.endpoint}/hook/private-path`;
  const queue = openQueue(home, url, { kind: "alerts", endpoint: sink.endpoint });
  queue.put('{"text":"over budget"}');
  expect(outboxStatus(home)).toMatchObject([{ kind: "alerts", pending: 1 }]);
  const send = async ([record], _context, signal) => outcomeOf(await post(url, record, { signal }));
  expect((await flushQueue(queue, { maxRecords: 1, maxBytes: 1e6, send }, 30_000)).delivered).toBe(1);
  expect(sink.accepted[0].json).toEqual({ text: "over budget" });
  expect(everythingIn(home)).not.toContain("private-path");
});
