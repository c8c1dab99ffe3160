import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { playWhole, sessionOf } from "../../../packages/connector/test/speaking.mjs";
import { makePerson, runAsync, writeFile } from "../../../scripts/scratch/person.mjs";
import { playSession } from "../../../scripts/scratch/played-session.mjs";
import { workersOf } from "../../../scripts/scratch/processes.mjs";
import { startSink } from "../../../scripts/scratch/sink.mjs";
import { makeTeam } from "../../../scripts/scratch/team.mjs";

const HOSTS = ["copilot", "claude", "codex", "gemini"];

const saved = (dev, host, prompt) => playWhole(sessionOf(dev, host, { hooks: false }), prompt);
const run = (dev, ...args) => runAsync(["tracenote", ...args], { cwd: dev.repo, env: dev.env });
const idsOf = (list) => list.map(({ id }) => id).sort();

/** An import that meets a fault at its `nth` write; `undefined` if it made fewer. */
function struck(dev, how, nth) {
  const preload = fileURLToPath(new URL("hook-process-fault.cjs", import.meta.url));
  const FAULT_STRUCK = join(dev.home, `struck-${how}-${nth}`);
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(preload)}`, FAULT: `${how} ${nth}`, FAULT_STRUCK };
  const result = dev.run(["import", "history"], { env });
  return existsSync(FAULT_STRUCK) ? result : undefined;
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

test("an imported session is shared with the team only when asked", async () => {
  const [ann, bob] = makeTeam(["Ann", "Bob"], { env: { TRACENOTE_WORKER: "off" } });
  for (const host of HOSTS) saved(ann, host, "An old matter");
  await playSession(ann, "claude").prompt("Today's work");
  ann.tracenote("import", "history");
  for (const person of [ann, bob]) person.tracenote("sync");
  expect(bob.json("threads").map(({ prompts }) => prompts)).toEqual([["Today's work"]]);
  expect(bob.git("cat-file", "--batch-all-objects", "--batch")).not.toContain("An old matter");

  ann.tracenote("sync", "--earlier");
  bob.tracenote("sync");
  expect(bob.json("threads").filter(({ prompts }) => prompts[0] === "An old matter")).toHaveLength(HOSTS.length);
});

test.each([
  ["kill", { signal: "SIGKILL" }],
  ["ENOSPC", { status: 1, stderr: expect.stringMatching(/no space left.*run it again/s) }],
])("an import that meets %s again and again ends with the same traces", (how, outcome) => {
  const dev = makePerson();
  for (const host of HOSTS) saved(dev, host);
  dev.tracenote("import", "history");
  const whole = dev.traces();
  rmSync(dev.state, { recursive: true });

  // Each run gets further, until one makes too few writes to be stopped.
  const results = [];
  do results.push(struck(dev, how, results.length + 1));
  while (results.at(-1));
  expect(results.slice(1, 4)).toMatchObject([outcome, outcome, outcome]);
  dev.tracenote("import", "history");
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
