// `fixtures/state-v1` is a state folder as version 1 wrote it. It never changes: every later release must open it whole.
import { appendFileSync, cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { traceSchema } from "@tracenote/schema";
import { readLog } from "@tracenote/state";
import { expect, test } from "vitest";
import {
  enqueueTraces,
  flushOutbox,
  flushQueue,
  localTraceSource,
  openRecorder,
  outboxStatus,
  resolveDestination,
} from "../src/index.js";
import { traceQueue } from "../src/outbox/trace-queue.js";
import { aCall, aTrace, newHome, startSink } from "./sink.js";

const own = resolveDestination({ endpoint: "https://traces.invalid", agentId: "billing", agentSecret: "new" }, {});
const otlp = resolveDestination({ endpoint: "https://collector.invalid", protocol: "otlp" }, {});

function sample() {
  const home = newHome();
  cpSync(new URL("fixtures/state-v1", import.meta.url), home, { recursive: true });
  return home;
}

/** Empties a queue along a route that goes nowhere. */
async function take(home, destination) {
  const taken = [];
  async function send(records, context) {
    taken.push(...records.map((record) => ({ ...traceSchema.parse(JSON.parse(record)), context })));
    return { kind: "accepted" };
  }
  await flushQueue(traceQueue(home, destination), { maxRecords: 10, maxBytes: 1e6, send }, 30_000);
  return taken;
}

async function localIds(home) {
  const ids = [];
  for await (const { traces } of localTraceSource(home).changes(new Map())) ids.push(...traces.map(({ id }) => id));
  return ids;
}

test("an outbox of version 1 gives all that was waiting, and nothing that had gone", async () => {
  const home = sample();
  expect(outboxStatus(home).find(({ endpoint }) => endpoint === own.endpoint)).toMatchObject({
    pending: 3,
    dropped: 1,
    dropReason: "HTTP 400",
    lastError: "HTTP 401",
  });
  expect(await take(home, own)).toMatchObject([
    { id: "sealed" },
    { id: "open" },
    { id: "session", steps: [aCall("1")] },
  ]);

  const context = { resource: { "service.name": "billing" } };
  expect(await take(home, otlp)).toMatchObject([{ steps: [{ id: "1" }], context }]);
  enqueueTraces(home, otlp, [aTrace("session", { steps: [aCall("1"), aCall("2")] })]);
  expect(await take(home, otlp)).toMatchObject([{ steps: [{ id: "2" }] }]);
});

test("local traces of version 1 are read, and a newer version's are left with a message", async () => {
  const home = sample();
  const newer = join(home, "traces", "2030-01-01.v2.jsonl");
  appendFileSync(newer, `${JSON.stringify(aTrace("newer"))}\n`);
  expect(await localIds(home)).toEqual(["local"]);
  expect(readLog(home, "faults")).toMatchObject([{ message: expect.stringContaining("upgrade to read it") }]);
  expect(readFileSync(newer, "utf8")).toContain("newer");
});

test("a newer version's records stay as they are through a flush and a full outbox, and the rest is delivered", async () => {
  const sink = await startSink();
  const home = newHome();
  const destination = resolveDestination({ endpoint: sink.endpoint }, {});
  enqueueTraces(home, destination, [aTrace("ours")]);
  const { dir } = traceQueue(home, destination);
  const names = ["00000000000001-a.0.jsonl", "00000000000002-a.open"];
  const content = `{"outbox_version":2}\n${"x".repeat(3000)}\n`;
  for (const name of names) writeFileSync(join(dir, name), content);

  const lastError = expect.stringContaining("newer version of Tracenote");
  expect(await flushOutbox(home, { destination })).toMatchObject({ delivered: 1, left: [{ pending: 2, lastError }] });
  const recorder = openRecorder({ home, destination, maxOutboxBytes: 4000 });
  recorder.add(aTrace("later"));
  expect(await recorder.flush(30_000)).toMatchObject({ delivered: 1, pending: 2, lastError });

  expect(sink.traces().map(({ id }) => id)).toEqual(["ours", "later"]);
  expect(readdirSync(dir).sort()).toEqual([...names, "queue.json"]);
  for (const name of names) expect(readFileSync(join(dir, name), "utf8")).toBe(content);
});
