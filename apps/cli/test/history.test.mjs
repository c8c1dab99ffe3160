import { rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { playWhole, sessionOf } from "../../../packages/connector/test/speaking.mjs";
import { makePerson, runAsync, writeFile } from "../../../scripts/scratch/person.mjs";
import { workersOf } from "../../../scripts/scratch/processes.mjs";
import { startSink } from "../../../scripts/scratch/sink.mjs";

const HOSTS = ["copilot", "claude", "codex", "gemini"];

const saved = (dev, host, prompt) => playWhole(sessionOf(dev, host, { hooks: false }), prompt);
const run = (dev, ...args) => runAsync(["tracenote", ...args], { cwd: dev.repo, env: dev.env });
const idsOf = (list) => list.map(({ id }) => id).sort();

function stopped(dev, STOP_BY, at) {
  const preload = fileURLToPath(new URL("stop-at-write.cjs", import.meta.url));
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(preload)}`, STOP_BY, STOP_AT: String(at) };
  return dev.run(["import", "history"], { env });
}

test("an empty list points to the import, which then fills it", () => {
  const dev = makePerson();
  expect(dev.run(["list"]).stderr).toContain("tracenote import history");
  expect(dev.tracenote("import", "history")).toContain("No sessions were found");
  const sessions = HOSTS.map((host) => saved(dev, host));
  const damaged = join(dev.home, ".claude/projects/a/\x1b[2J.jsonl");
  writeFile(damaged, "not JSON\n");

  expect(dev.json("import", "history", "--hosts", "codex").hosts).toMatchObject([{ host: "codex", added: 1 }]);
  const { status, stdout, stderr } = dev.run(["import", "history"]);
  expect(stdout).toMatch(/^claude +1 +0 +0 .*\ncodex +0 +0 +1 .*Nothing was sent or shared/ms);
  expect([status, stderr.includes("\x1b"), stderr]).toEqual([0, false, expect.stringContaining("holds no JSON")]);
  expect(idsOf(dev.json("list"))).toEqual(idsOf(sessions));
});

test.each([
  [["--hosts", "cursor"], /cursor.*copilot/],
  [["--since", "lately"], /"lately" is not a time/],
  [["--send"], /nowhere to send/],
])("%j is refused with its cause", (flags, message) => {
  expect(makePerson().run(["import", "history", ...flags])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
});

test("nothing is sent unless asked; then all of it is, redacted, even after a refusal", async () => {
  const sink = await startSink();
  const dev = makePerson({ env: { TRACENOTE_ENDPOINT: sink.url } });
  // More than go into the outbox at once.
  const sessions = Array.from({ length: 60 }, (_, i) => saved(dev, HOSTS[i % 4], "Use DB_PASSWORD=hunter2"));
  for (const command of ["import history", "flush"]) expect((await run(dev, ...command.split(" "))).status).toBe(0);
  expect(sink.keys).toEqual([]);

  sink.status = 401;
  expect(await run(dev, "import", "history", "--send")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/stopped after 0 of 60 traces.*401/),
  });
  sink.status = 200;
  expect(JSON.parse((await run(dev, "import", "history", "--send", "--json")).stdout).sent).toBe(60);
  expect(idsOf(sink.traces)).toEqual(idsOf(sessions));
  expect(new Set(sink.traces.map(({ description }) => description))).toEqual(new Set(["Use DB_PASSWORD=[REDACTED]"]));
  expect([JSON.stringify(sink.traces).includes("hunter2"), dev.filesHolding("hunter2")]).toEqual([false, []]);
});

test("an import that is killed again and again, or meets a full disk, ends with the same traces", () => {
  const dev = makePerson();
  for (const host of HOSTS) saved(dev, host);
  dev.tracenote("import", "history");
  const whole = dev.traces();
  rmSync(dev.state, { recursive: true });

  expect(stopped(dev, "disk", 3)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/no space left.*run it again/s),
  });
  // Each run gets further, through the reading and then the indexing, until one is not stopped.
  let kills = 0;
  while (stopped(dev, "kill", 2 + kills).signal === "SIGKILL") kills++;
  expect(kills).toBeGreaterThan(HOSTS.length);
  expect([dev.traces(), workersOf(dev)]).toEqual([whole, []]);
});

test("two imports at once count each call once", async () => {
  const dev = makePerson();
  const sessions = HOSTS.map((host) => saved(dev, host));
  const results = await Promise.all([run(dev, "import", "history"), run(dev, "import", "history")]);
  expect(results).toMatchObject([{ status: 0 }, { status: 0 }]);
  const traces = dev.json("list");
  for (const { id, usage } of sessions) expect(traces.find((trace) => trace.id === id).llm_usage).toMatchObject(usage);
});
