import { join } from "node:path";
import { expect, test } from "vitest";
import { makePerson, runAsync, writeFile } from "../../../scripts/scratch/person.mjs";
import { playSession } from "../../../scripts/scratch/played-session.mjs";
import { startSink } from "../../../scripts/scratch/sink.mjs";

const flush = (dev, env) => runAsync(["tracenote", "flush"], { cwd: dev.repo, env: { ...dev.env, ...env } });

async function oneTurn(dev) {
  dev.tracenote("init");
  const session = playSession(dev, "claude");
  await session.prompt("Go");
  await session.answer("Done.", 10, 1);
  return session;
}

test("the worker sends a session once, when it ends, and then exits", async () => {
  const sink = await startSink();
  const dev = makePerson({ env: { TRACENOTE_ENDPOINT: sink.url } });
  const session = await oneTurn(dev);
  await flush(dev);
  expect(sink.traces).toEqual([]);
  await session.end();
  await expect
    .poll(() => sink.traces, { timeout: 90_000 })
    .toMatchObject([{ id: session.id, status: "ok", llm_usage: { total_tokens: 11 } }]);
  await dev.idle();
  expect(await flush(dev)).toMatchObject({ status: 0 });
  expect(sink.traces).toHaveLength(1);
});

test("per turn, from the person's config; a refused trace is kept, and flush fails until it is delivered", async () => {
  const sink = await startSink();
  const dev = makePerson({ env: { TRACENOTE_WORKER: "off" } });
  writeFile(join(dev.state, "config.json"), {
    endpoint: sink.url,
    agent_id: "a",
    agent_secret: "sesame",
    send: "turn",
  });
  await oneTurn(dev);
  sink.status = 401;
  expect(await flush(dev)).toMatchObject({ status: 1, stderr: expect.stringMatching(/1 waiting.*401/) });
  sink.status = 200;
  expect(await flush(dev)).toMatchObject({ status: 0 });
  expect([sink.traces, sink.keys.at(-1)]).toMatchObject([[{ status: "running", output_summary: "Done." }], "sesame"]);
  expect(dev.filesHolding("sesame").filter((file) => !file.includes("config"))).toEqual([]);
});

test("a session goes only to the endpoint that it was recorded for", async () => {
  const [own, other] = [await startSink(), await startSink()];
  const dev = makePerson({
    env: { TRACENOTE_WORKER: "off", TRACENOTE_ENDPOINT: own.url, TRACENOTE_AGENT_SECRET: "sesame" },
  });
  await (await oneTurn(dev)).end();
  expect(await flush(dev, { TRACENOTE_ENDPOINT: other.url })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(own.url),
  });
  expect(await flush(dev)).toMatchObject({ status: 0 });
  expect([own.traces.length, other.keys]).toEqual([1, []]);
});

test.each(["copilot", "claude"])(
  "%s: a secret anywhere in a session is in no file, no output and no request",
  async (host) => {
    const sink = await startSink();
    const dev = makePerson({ env: { TRACENOTE_WORKER: "off", TRACENOTE_ENDPOINT: sink.url } });
    dev.tracenote("init");
    dev.write(".tracenote/config.json", { redact_patterns: ["ACME-\\d+"], policy: { deny_commands: ["deploy"] } });
    const key = `ghp_${"Zq7".repeat(12)}`;
    const secrets = `${key} ACME-77 DB_PASSWORD=hunter2`;
    dev.git("checkout", "-qb", `fix/${key}`);
    dev.git("config", "user.name", `Dev ${secrets}`);

    const session = playSession(dev, host);
    await session.prompt(secrets);
    await session.write(`${key}.txt`, secrets);
    await session.write("notes.txt", secrets);
    await session.read("notes.txt");
    await session.shell(`echo ${secrets}; exit 1`);
    expect((await session.shell(`deploy ${secrets}`)).denied).toBeDefined();
    await session.answer(secrets);
    await session.end();
    await dev.hook(host, session.eventName("prompt"), `{ "prompt": "${secrets}`);
    expect(await flush(dev)).toMatchObject({ status: 0 });

    const told = JSON.stringify([sink.traces, dev.traces(), dev.run(["doctor"]).stdout]);
    expect(sink.traces).toMatchObject([{ output_summary: "[REDACTED] [REDACTED] DB_PASSWORD=[REDACTED]" }]);
    for (const part of ["Zq7Zq7", "ACME-77", "hunter2"]) {
      expect(told).not.toContain(part);
      expect(dev.filesHolding(part)).toEqual([]);
    }
  },
);
