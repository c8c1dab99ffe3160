// The installed commands, run by a shell as the hosts run them.
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { readLog } from "@tracenote/state";
import { expect, test } from "vitest";
import { makePerson, writeFile } from "../../../scripts/scratch/person.mjs";
import { playSession } from "../../../scripts/scratch/played-session.mjs";
import { processesOf } from "../../../scripts/scratch/processes.mjs";

const SILENT = { status: 0, stdout: "", stderr: "" };
const prompt = { sessionId: "s", session_id: "s", prompt: "Zoë says hi" };

function installed(options) {
  const dev = makePerson({ ...options, env: { TRACENOTE_WORKER: "off", ...options?.env } });
  dev.tracenote("init");
  return dev;
}

function fakeProgram(path, script) {
  writeFile(path, `#!/bin/sh\n${script}\n`);
  chmodSync(path, 0o755);
}

test("50 hooks at once lose nothing", async () => {
  const dev = installed();
  const session = playSession(dev, "claude");
  const commands = Array.from({ length: 50 }, (_, i) => `echo ${i}`);
  await Promise.all(
    commands.map((command) =>
      session.send("post", { ...session.call("shell", command), tool_response: { stdout: "x".repeat(5000) } }),
    ),
  );
  expect(
    dev
      .traces()[0]
      .steps.map(({ input_preview }) => input_preview)
      .sort(),
  ).toEqual(commands.sort());
  expect(statSync(dev.state).mode & 0o777).toBe(0o700);
});

test.each([
  ["nothing", "", /was empty/],
  ["broken JSON", '{"prompt": "DB_PASSWORD=hunter2', /not valid JSON/],
  ["a legacy code page", Buffer.from(JSON.stringify(prompt), "latin1"), /not in UTF-8/],
  ["a list", "[]", /not an object/],
  ["more than the limit", Buffer.alloc(65 << 20, " "), /over the limit of 64 MB/],
])("with %s on stdin, it exits 0 in silence and logs the cause", async (_, input, cause) => {
  const dev = installed();
  expect(await dev.hook("copilot", "preToolUse", input)).toEqual(SILENT);
  expect(readLog(dev.state, "faults")).toMatchObject([{ message: expect.stringMatching(cause) }]);
  expect(dev.filesHolding("hunter2")).toEqual([]);
});

test("an unknown event or host, no repo and an unwritable home are logged, and harm nothing", async () => {
  const dev = installed();
  const input = JSON.stringify({ ...prompt, cwd: dev.home });
  for (const args of [
    ["copilot", "brandNew"],
    ["cursor", "stop"],
    ["copilot", "userPromptSubmitted"],
  ]) {
    expect(dev.run(["hook", ...args], { input, cwd: dev.home })).toMatchObject(SILENT);
  }
  expect(readLog(dev.state, "faults").map(({ message }) => message)).toEqual(
    [/"brandNew" is not a Copilot CLI event/, /"cursor" is not a host/, /not in a git repo/].map((cause) =>
      expect.stringMatching(cause),
    ),
  );
  expect(dev.json("list")).toHaveLength(1);

  const env = { TRACENOTE_HOME: join(dev.repo, "README.md/state"), TRACENOTE_WORKER: "" };
  expect(await dev.hook("copilot", "sessionEnd", prompt, { env })).toEqual(SILENT);
  expect(dev.run(["doctor"], { env }).stdout).toMatch(/cannot be written[\s\S]*An event could not be written/);
});

test("a 10 MB result, UTF-16 and a byte-order mark on stdin are recorded like any other", async () => {
  const dev = installed();
  const text = `\ufeff${JSON.stringify(prompt, null, 1).replaceAll("\n", "\r\n")}`;
  for (const encoding of ["utf8", "utf16le"])
    await dev.hook("copilot", "userPromptSubmitted", Buffer.from(text, encoding));
  const toolResult = { textResultForLlm: `${"line\n".repeat(2 << 20)}<shellId: 0 completed with exit code 1>` };
  await dev.hook("copilot", "postToolUse", {
    ...prompt,
    toolName: "bash",
    toolArgs: { command: "cat log" },
    toolResult,
  });
  const { steps } = dev.traces()[0];
  expect(steps).toMatchObject([
    { input_preview: prompt.prompt },
    { input_preview: prompt.prompt },
    { status: "error", tool: { exit_code: 1 } },
  ]);
  expect(steps[2].output_preview).toHaveLength(300);
});

test.each([
  ["copilot", "preToolUse"],
  ["claude", "PreToolUse"],
])("%s's command prefers the repo's install, and survives a broken or missing one", async (host, event) => {
  const dev = installed();
  const local = join(dev.repo, "node_modules/.bin/tracenote");
  fakeProgram(local, 'echo "local $*"; exit 2');
  expect(await dev.hook(host, event, prompt)).toEqual({ ...SILENT, stdout: `local hook ${host} ${event}\n` });
  rmSync(local);
  rmSync(join(dev.home, "bin/tracenote"));
  expect(await dev.hook(host, event, prompt)).toEqual(SILENT);
  expect(existsSync(dev.state)).toBe(false);
});

test("Copilot running Claude Code's hook starts no program, and from inside Claude Code records nothing twice", async () => {
  const dev = installed();
  const payload = { ...prompt, timestamp: new Date().toISOString() };
  expect(await dev.hook("claude", "UserPromptSubmit", payload, { env: { COPILOT_CLI: "1", CLAUDECODE: "1" } })).toEqual(
    SILENT,
  );
  expect(dev.json("list")).toEqual([]);
  fakeProgram(join(dev.repo, "node_modules/.bin/tracenote"), "echo started");
  expect(await dev.hook("claude", "UserPromptSubmit", payload, { env: { COPILOT_CLI: "1" } })).toEqual(SILENT);
});

test("without a session id, events from one host process are one session", async () => {
  const dev = installed();
  for (const text of ["One", "Two"])
    await dev.hook("copilot", "userPromptSubmitted", { timestamp: Date.now(), prompt: text });
  expect(dev.traces()).toMatchObject([{ environment: { session_id: `copilot-${process.pid}` }, steps: [{}, {}] }]);
});

test("pause and TRACENOTE_DISABLED record nothing", async () => {
  const dev = installed();
  await dev.hook("copilot", "userPromptSubmitted", prompt, { env: { TRACENOTE_DISABLED: "1" } });
  dev.tracenote("pause");
  await dev.hook("copilot", "userPromptSubmitted", prompt);
  dev.tracenote("unpause");
  expect(dev.json("list")).toEqual([]);
  await dev.hook("copilot", "userPromptSubmitted", prompt);
  expect(dev.json("list")).toHaveLength(1);
});

test("a hook starts without the person's extra certificates, and what it runs has them again", async () => {
  const dev = installed({ env: { NODE_EXTRA_CA_CERTS: "/my certs.pem" } });
  const check = { before: "edit", command: 'echo "It has $NODE_EXTRA_CA_CERTS"; exit 1' };
  writeFile(join(dev.state, "config.json"), { policy: { checks: [check] } });
  // Node would warn on stderr that the file is missing, which would be the notice.
  const session = playSession(dev, "claude");
  expect(await session.prompt("Go")).toEqual({});
  expect((await session.write("a.txt", "a")).denied).toContain("It has /my certs.pem");
});

test("a damaged code cache is made again, and loses no event", async () => {
  const dev = installed();
  const send = () => dev.hook("copilot", "userPromptSubmitted", { ...prompt, cwd: dev.repo });
  await send();
  const cache = join(dev.state, "cache");
  const path = join(
    cache,
    readdirSync(cache).find((name) => name.startsWith("code-")),
  );
  const { ino } = statSync(path);
  await send();
  expect(statSync(path).ino).toBe(ino);

  const whole = readFileSync(path);
  const damaged = [Buffer.from(whole).fill(0xff, 500, 9000), whole.subarray(0, 5000), Buffer.alloc(whole.length), ""];
  for (const bytes of damaged) {
    writeFile(path, bytes);
    expect(await send()).toEqual(SILENT);
    expect(readFileSync(path, "latin1")).toMatch(/^copilot,prompt/);
  }
  expect(dev.traces()[0].steps).toHaveLength(2 + damaged.length);
});

test.each([
  ["its shell", (dev, payload) => dev.hook("claude", "SessionEnd", payload)],
  ["the hook itself", (dev, payload) => dev.run(["hook", "claude", "SessionEnd"], { input: JSON.stringify(payload) })],
])("a worker that %s starts does its work and leaves no process", async (_, end) => {
  const dev = installed({ env: { TRACENOTE_WORKER: "" } });
  await dev.hook("claude", "UserPromptSubmit", prompt);
  expect(await end(dev, prompt)).toMatchObject(SILENT);
  await expect.poll(() => dev.filesHolding("dev@example.com"), { timeout: 90_000 }).not.toEqual([]);
  await dev.idle();
  expect(processesOf(dev)).toEqual([]);
});
