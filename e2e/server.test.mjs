// The packed `tracenote serve` on SQLite, under faults.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { scratchDir } from "../scripts/scratch/person.mjs";
import { sampleTrace } from "../scripts/scratch/sample-traces.mjs";
import { makeUser } from "./harness/agents.mjs";
import { installed } from "./harness/installed.mjs";
import { startServe, startUi } from "./harness/servers.mjs";

const NOW = Date.now();
const batchOf = (first, count = 10) => Array.from({ length: count }, (_, i) => sampleTrace(first + i, NOW, 20));
const sortedIds = (traces) => traces.map(({ id }) => id).sort();

test("kill -9 under load loses no acknowledged trace, and the retries add no duplicate", async () => {
  const first = await startServe(makeUser(), { args: ["--rate-limit", "100000"] });
  let server = first;
  let isSending = true;
  let [next, interrupted] = [0, 0];
  const acknowledged = [];

  /** Sends each batch until it is acknowledged, and never after that. */
  async function sender() {
    while (isSending) {
      const traces = batchOf(10 * next++);
      for (let tries = 0; ; tries++) {
        const receipt = await first
          .post("/traces", { traces })
          .then(
            (reply) => reply.json(),
            () => undefined,
          )
          .catch(() => undefined);
        if (receipt?.accepted === traces.length) break;
        if (tries === 0) interrupted++;
        await sleep(20);
      }
      acknowledged.push(...traces);
    }
  }
  const senders = Promise.all([sender(), sender(), sender(), sender()]);
  for (const delay of fc.sample(fc.nat(150), { seed: 9, numRuns: 8 })) {
    const before = acknowledged.length;
    await expect.poll(() => acknowledged.length, { timeout: 60_000, interval: 5 }).toBeGreaterThan(before);
    await sleep(delay);
    await server.stop("SIGKILL");
    server = await first.start(first.port);
  }
  isSending = false;
  await senders;

  expect(interrupted).toBeGreaterThanOrEqual(8);
  expect(sortedIds(await server.listAll())).toEqual(sortedIds(acknowledged));
  const calls = acknowledged.flatMap(({ steps }) => steps.flatMap(({ llm }) => llm ?? []));
  expect((await server.get("/usage")).total).toMatchObject({
    traces: acknowledged.length,
    model_calls: calls.length,
    prompt_tokens: calls.reduce((sum, call) => sum + call.prompt_tokens, 0),
  });
  for (const trace of acknowledged.filter((_, i) => i % 10 === 0)) {
    expect((await server.get(`/traces?q=${trace.id}`)).traces).toHaveLength(1);
    expect((await server.get(`/traces/${trace.id}`)).trace).toEqual(trace);
  }
});

test("on a full disk nothing is acknowledged, reading goes on, and ingest resumes once there is room", async (context) => {
  const disk = scratchDir();
  const mounted = spawnSync("mount", ["-t", "tmpfs", "-o", "size=6m", "tmpfs", disk]).status === 0;
  if (!mounted) context.skip("a small file system cannot be mounted here");
  onTestFinished(() => execFileSync("umount", ["--lazy", disk]));
  writeFileSync(join(disk, "ballast"), Buffer.alloc(4 << 20));
  const server = await startServe(makeUser(), { store: join(disk, "server.db") });

  const acknowledged = [];
  let traces = batchOf(0);
  let reply = await server.post("/traces", { traces });
  for (; reply.ok; reply = await server.post("/traces", { traces })) traces = batchOf(acknowledged.push(...traces));
  expect([reply.status, acknowledged.length > 0]).toEqual([503, true]);
  expect(sortedIds(await server.listAll())).toEqual(sortedIds(acknowledged));
  expect(server.output()).toContain("disk is full");

  rmSync(join(disk, "ballast"));
  expect((await server.post("/traces", { traces })).status).toBe(200);
  expect(sortedIds(await server.listAll())).toEqual(sortedIds([...acknowledged, ...traces]));
});

test("SIGTERM ends it cleanly, and a damaged database is then left as it is", async () => {
  const person = makeUser();
  const server = await startServe(person);
  await server.post("/traces", { traces: batchOf(0) });
  expect(await server.stop()).toBe(0);
  const path = join(person.state, "server.db");
  expect(person.json("stats", "--store", path).total.traces).toBe(10);

  const damaged = readFileSync(path).fill(7, 0, 200);
  writeFileSync(path, damaged);
  const { status, stderr } = person.run(["serve", "--port", "0"], { timeout: 60_000 });
  expect([status, stderr]).toEqual([1, expect.stringContaining("restore it from a backup")]);
  expect(readFileSync(path).equals(damaged)).toBe(true);
});

test("a secret in any field, and the keys themselves, are nowhere on the server's disk or in its log", async () => {
  const person = makeUser();
  const server = await startServe(person);
  const secret = `ghp_${"Zq7x".repeat(9)}`;
  const kept = /^(?:status|kind|started_at|current_datetime)$/;
  const plant = (name, value) => (typeof value === "string" && !kept.test(name) ? `${value} ${secret}` : value);
  const whole = { ...sampleTrace(1, NOW), tags: { [secret]: "x", password: "zq7xzq7x" }, extra: [{ id: "" }] };
  const planted = JSON.parse(JSON.stringify(whole, plant));

  expect(await (await server.post("/traces", { traces: [planted] })).json()).toMatchObject({ accepted: 1 });
  expect((await server.post("/agents/bot/trace", { ...planted, id: `other ${secret}` })).status).toBe(200);
  expect(await server.listAll()).toHaveLength(2);
  expect(person.filesHolding("[REDACTED]")).not.toEqual([]);
  for (const text of ["Zq7xZq7x", "zq7xzq7x", server.ingestKey.slice(4), server.readKey.slice(4)]) {
    expect(person.filesHolding(text), text).toEqual([]);
    expect(server.output()).not.toContain(text);
  }
});

test("deleting a trace and compacting leaves none of its text on disk, while the server runs", async () => {
  const person = makeUser();
  const server = await startServe(person);
  const regretted = { ...sampleTrace(99, NOW), name: "xylophonist" };
  for (const traces of [[regretted], batchOf(0), [{ ...regretted, status: "error" }]])
    await server.post("/traces", { traces });
  expect(person.filesHolding("ylophonist")).not.toEqual([]);
  server.admin("delete", regretted.id);
  server.admin("compact");
  expect(person.filesHolding("ylophonist")).toEqual([]);
  await server.post("/traces", { traces: batchOf(10) });
  expect(await server.listAll()).toHaveLength(20);
});

test("serve and ui run on Node 24 too, with the page that was packed", async () => {
  const node = join(installed("node24"), "node_modules/.bin/node");
  const person = makeUser();
  const server = await startServe(person, { node });
  await server.post("/traces", { traces: batchOf(0) });
  expect(await server.listAll()).toHaveLength(10);
  for (const { url } of [server, await startUi(person, { node })]) {
    const script = /src="(\/main-\w+\.js)"/.exec(await (await fetch(url)).text())[1];
    expect(await (await fetch(url + script)).text()).toContain("Find in steps");
  }
});
