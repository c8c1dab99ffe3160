import { gzipSync } from "node:zlib";
import { traceSchema } from "@tracenote/schema";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { makeTrace, toolStep } from "../../store/test/make-trace.mjs";
import { startServer } from "./start-server.mjs";

const MINIMAL = {
  name: "Classify",
  description: "One email",
  current_datetime: "2026-12-01T14:00:00+02:00",
  duration: 1.5,
};
const GZIP = { "content-encoding": "gzip" };

test("a batch is stored trace by trace, and each one refused is told why", async () => {
  const { post, store } = await startServer();
  const good = makeTrace("good", { steps: [toolStep("Bash", { from_the_future: 1 })] });
  const traces = [
    makeTrace("bad", { steps: [toolStep("Bash", { status: "odd" })] }),
    good,
    null,
    { ...good, schema_version: 2 },
    makeTrace("a\0"),
  ];
  expect((await post("/traces", gzipSync(JSON.stringify({ traces })), GZIP)).body).toEqual({
    accepted: 1,
    rejected: [
      { index: 0, id: "bad", error: expect.stringContaining("steps.0.status") },
      { index: 2, error: expect.stringContaining("expected object") },
      { index: 3, id: "good", error: expect.stringContaining("upgrade the server") },
      { index: 4, id: "a\0", error: expect.stringContaining("control characters") },
    ],
  });
  expect(await store.get("good")).toEqual(good);
});

test("the minimal shape becomes a whole trace, keeps its other fields, and is counted once when resent", async () => {
  const { post, get } = await startServer();
  const sent = {
    ...MINIMAL,
    status: "completed",
    customer: { tier: "gold" },
    input_summary: null,
    environment: { region: "eu" },
    llm_usage: { provider: "anthropic", model: "claude-haiku-4-5", prompt_tokens: 1_000_000, cost: 2 },
    steps: [
      { action: "fetch", duration_ms: 500, row: 7 },
      { action: "label", error: "No label" },
    ],
  };
  const { traceId } = (await post("/agents/bot/trace", sent)).body;
  await post("/agents/bot/trace", sent);
  expect((await get(`/traces/${traceId}`)).body.trace).toMatchObject({
    current_datetime: "2026-12-01T12:00:00.000Z",
    status: "ok",
    as_sent: { status: "completed" },
    customer: { tier: "gold" },
    environment: { framework: "bot", region: "eu" },
    llm_usage: { cost: 2 },
    steps: [{ row: 7 }, { started_at: "2026-12-01T12:00:00.500Z", status: "error", error: { message: "No label" } }],
  });
  expect((await get("/usage")).body.total).toMatchObject({ traces: 1, cost_usd: 1 });
});

test("whatever comes beside the four required fields, a valid trace is stored", async () => {
  const { post, store } = await startServer({ requestsPerSecond: 10_000 });
  const value = fc.jsonValue({ maxDepth: 2 });
  const record = (...names) => fc.oneof(value, fc.dictionary(fc.constantFrom(...names), value));
  const step = record("id", "error", "llm", "tool", "started_at", "duration_ms", "status");
  const extras = fc.record(
    {
      id: fc.oneof(fc.uuid(), fc.nat()),
      tags: value,
      steps: fc.array(step),
      errors: fc.array(record("message")),
      environment: record("user", "framework"),
      llm_usage: record("model", "by_model", "prompt_tokens"),
      constructor: value,
    },
    { requiredKeys: [] },
  );
  for (const fields of fc.sample(extras, { seed: 1, numRuns: 150 })) {
    const { status, body } = await post("/agents/bot/trace", { ...MINIMAL, ...fields });
    expect(status, JSON.stringify([fields, body])).toBe(200);
    traceSchema.parse(await store.get(body.id));
  }
});

test.each([
  [{ name: undefined }, "name: it is required"],
  [{ duration: -1 }, "duration"],
  [{ current_datetime: "2026-02-31T00:00:00Z" }, "current_datetime"],
])("the minimal shape with %j is a 400 that names the field", async (fields, cause) => {
  const { post } = await startServer();
  expect(await post("/agents/bot/trace", { ...MINIMAL, ...fields })).toMatchObject({
    status: 400,
    body: { error: expect.stringContaining(cause) },
  });
});

test("secrets in the minimal shape do not reach the store", async () => {
  const { post, store, ingestKey } = await startServer();
  const { body } = await post("/agents/bot/trace", {
    ...MINIMAL,
    description: `used ${ingestKey}`,
    config: { db: { password: "hunter2" }, max_tokens: 5 },
  });
  expect(await store.get(body.id)).toMatchObject({
    description: "used [REDACTED]",
    config: { db: { password: "[REDACTED]" }, max_tokens: 5 },
  });
});

test("a body saved with a byte-order mark or as UTF-16 reads like a clean one", async () => {
  const { post } = await startServer();
  const ids = new Set();
  for (const body of [
    MINIMAL,
    ...["utf8", "utf16le"].map((as) => Buffer.from(`\ufeff${JSON.stringify(MINIMAL)}\r\n`, as)),
  ]) {
    ids.add((await post("/agents/bot/trace", body)).body.id);
  }
  expect([...ids]).toEqual([expect.any(String)]);
});

const huge = () => Buffer.alloc(17 << 20, " ");
test.each([
  ["a large body", huge, {}, 413, "16 MB"],
  ["a large body of unstated length", huge, { "transfer-encoding": "chunked" }, 413, "16 MB"],
  ["a small body that unpacks to a large one", () => gzipSync(huge()), GZIP, 413, "after decompression"],
  ["too many traces", () => ({ traces: Array(1001).fill(0) }), {}, 413, "1000 traces"],
  ["millions of tiny values", () => `[${"{},".repeat(2_000_000)}0]`, {}, 413, "values"],
  ["deep nesting", () => "[".repeat(100_000), {}, 400, "nesting"],
  ["broken gzip", () => "{}", GZIP, 400, "gzip"],
  ["another encoding", () => "{}", { "content-encoding": "br" }, 415, "gzip"],
  ["broken JSON", () => '{"traces": [', {}, 400, "not valid JSON"],
  ["nothing", () => "", {}, 400, "empty"],
  ["a bare array", () => [], {}, 400, '{"traces"'],
])("%s is refused with its cause, and the server goes on", async (_, body, headers, status, cause) => {
  const { post, errors } = await startServer();
  expect(await post("/traces", body(), headers)).toMatchObject({
    status,
    body: { error: expect.stringContaining(cause) },
  });
  const brackets = makeTrace("a", { name: `\\"${"[".repeat(100)}\\` });
  expect((await post("/traces", { traces: [brackets] })).body.accepted).toBe(1);
  expect(errors).toEqual([]);
});

test("a sender over its rate is told when to come back, and others are not held up", async () => {
  const { post, get } = await startServer({ requestsPerSecond: 0.001 });
  expect((await post("/traces", { traces: [] })).status).toBe(200);
  const { status, headers, body } = await post("/traces", { traces: [] });
  expect([status, Number(headers["retry-after"]) > 800, body.error]).toEqual([
    429,
    true,
    expect.stringContaining("rate limit"),
  ]);
  expect((await get("/traces")).status).toBe(200);
});

test("a store that fails is never acknowledged, and shows in the health route", async () => {
  const broken = () => Promise.reject(new Error("disk full"));
  const { post, get, errors } = await startServer({
    wrapStore: (store) => ({ ...store, put: broken, findIds: broken }),
  });
  expect(await post("/traces", { traces: [makeTrace("a")] })).toMatchObject({
    status: 503,
    headers: { "retry-after": "5" },
  });
  expect(errors).toMatchObject([{ message: "disk full" }]);
  expect((await get("/health")).status).toBe(503);
});

async function withHeldWrites() {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  const put = vi.fn();
  const server = await startServer({
    wrapStore: (store) => ({
      ...store,
      put: put.mockImplementation((...args) => released.then(() => store.put(...args))),
    }),
  });
  const waitForWrites = (count) => vi.waitFor(() => expect(put).toHaveBeenCalledTimes(count), 60_000);
  return { ...server, release, waitForWrites };
}

test("shutting down waits for the write under way", async () => {
  const { post, close, store, release, waitForWrites } = await withHeldWrites();
  const reply = post("/traces", { traces: [makeTrace("a")] });
  await waitForWrites(1);
  const closed = close();
  release();
  expect((await reply).body.accepted).toBe(1);
  await closed;
  expect(await store.get("a")).toBeDefined();
});

test("a slow store makes senders wait rather than fill the server's memory", async () => {
  const { post, release, waitForWrites } = await withHeldWrites();
  const send = () => post("/traces", gzipSync('{"traces":[]}'.padEnd(15 << 20)), GZIP);
  const waiting = [send(), send(), send()];
  await waitForWrites(3);
  expect(await send()).toMatchObject({ status: 503, headers: { "retry-after": "1" } });
  release();
  await Promise.all(waiting);
  expect((await send()).status).toBe(200);
});
