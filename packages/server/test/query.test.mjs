import { expect, test } from "vitest";
import { makeTrace, modelStep, toolStep } from "../../store/test/make-trace.mjs";
import { startServer } from "./start-server.mjs";

const million = (model) => modelStep(model, { prompt_tokens: 1_000_000 });

test("the list, the trace and the charts agree on a cost, overrides included", async () => {
  const { post, get } = await startServer({ prices: { ours: { input: 2, output: 0 } } });
  const id = "odd/id?#% é";
  const steps = [million("claude-haiku-4-5"), toolStep("Bash"), million("ours"), million("unknown")];
  await post("/traces", { traces: [makeTrace(id, { steps })] });
  const usage = { cost_usd: 3, unpriced_calls: 1 };
  expect((await get("/traces")).body.traces).toMatchObject([{ id, step_count: 4, usage }]);
  const { body } = await get(`/traces/${encodeURIComponent(id)}`);
  expect([body.usage, body.step_costs]).toEqual([expect.objectContaining(usage), { 0: 1, 2: 2 }]);
  expect((await get("/usage?by=model")).body).toMatchObject({
    total: usage,
    rows: [{ key: "ours" }, { cost_usd: 1 }, { key: "unknown" }],
  });
});

test("charts show the leading groups, and the rest as one series", async () => {
  const { post, get } = await startServer();
  await post("/traces", { traces: [..."abcdefghi"].map((user) => makeTrace(user, { user })) });
  const { rows, series } = (await get("/usage?by=user&time_zone=Pacific/Auckland")).body;
  expect([rows.length, series.length]).toEqual([9, 7]);
  expect(series.at(-1)).toEqual({ days: [expect.objectContaining({ key: "2026-12-02", traces: 3 })] });
});

test.each([
  "/traces?status=fine",
  "/traces?limit=0",
  "/traces?since=yesterday",
  "/usage?by=moon",
  "/usage?time_zone=Mars",
])("%s is a 400 that names the parameter", async (path) => {
  const { status, body } = await (await startServer()).get(path);
  expect([status, body.error.split(":")[0]]).toEqual([400, /\?(\w+)/.exec(path)[1]]);
});

test("the team route gives the latest threads, and older ones that are stuck, active or asked for", async () => {
  const threads = Array.from({ length: 1000 }, (_, i) => ({
    id: `t${i}`,
    local: true,
    status: i === 500 ? "stuck" : "closed",
  }));
  const view = { repo: "/shop", shared: true, threads, active: [{ thread_id: "t600" }], claims: [], overlaps: [] };
  const { get, ingestKey } = await startServer({ readTeam: async () => [view] });
  const [repo] = (await get("/team?thread=t700")).body.repos;
  expect(repo.thread_count).toBe(1000);
  expect(repo.threads.slice(99).map(({ id }) => id)).toEqual(["t99", "t500", "t600", "t700"]);
  expect((await get("/team", ingestKey)).status).toBe(403);
});

test("retention deletes old traces when the server starts", async () => {
  const ago = (days) => ({ current_datetime: new Date(Date.now() - days * 86_400_000).toISOString() });
  const traces = [makeTrace("old", ago(31)), makeTrace("recent", ago(29))];
  const { get } = await startServer({
    retentionMs: 30 * 86_400_000,
    wrapStore: (store) => store.put(traces, "bot").then(() => store),
  });
  expect((await get("/traces")).body.traces.map(({ id }) => id)).toEqual(["recent"]);
});
