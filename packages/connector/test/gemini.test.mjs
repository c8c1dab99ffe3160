// What only Gemini CLI does. The rest is in the conformance suite.
import { join } from "node:path";
import { expect, test } from "vitest";
import { outline } from "../../../scripts/scratch/outline.mjs";
import { writeFile } from "../../../scripts/scratch/person.mjs";
import { readSettings } from "../src/doctor/read-settings.js";
import { gemini } from "../src/hosts/gemini/gemini.js";
import { geminiRequest, resultOf } from "../src/hosts/gemini/tools.js";
import { importHistory } from "../src/index.js";
import { inProcess } from "./in-process.mjs";

const time = (seconds) => new Date(Date.parse("2026-01-05T10:00:00Z") + seconds * 1000).toISOString();

test("an older session, kept as one document, is imported as it grows, in any encoding", async () => {
  const dev = inProcess();
  const messages = [];
  const say = (type, content, more) =>
    messages.push({ id: `m${messages.length}`, timestamp: time(messages.length), type, content, ...more });
  const tokens = { input: 100, output: 10, cached: 40, thoughts: 5, tool: 2 };
  async function imported(encoding) {
    const text = `\uFEFF${JSON.stringify({ sessionId: "old", startTime: time(0), messages }, null, 2)}`;
    writeFile(join(dev.home, ".gemini/tmp/0a1b/chats/session-old.json"), Buffer.from(text, encoding));
    importHistory(dev.runtime);
    return dev.traces();
  }

  say("user", "List the files");
  say("gemini", "Looking.", { model: "gemini-2.5-pro" });
  await imported("utf8");
  const call = { id: "c", name: "run_shell_command", args: { command: "ls" }, status: "success", timestamp: time(1.5) };
  Object.assign(messages[1], { tokens, toolCalls: [call] });
  say("gemini", "Two files.", { model: "gemini-2.5-pro", tokens });
  const [trace, ...others] = await imported("utf16le");
  expect([outline(trace), others]).toEqual([
    ["prompt List the files", "  model", "  run_shell_command ls", "  model"],
    [],
  ]);
  expect(trace.llm_usage).toMatchObject({ prompt_tokens: 204, completion_tokens: 30, api_calls_count: 2 });
});

test.each([
  ["Output: boom\nExit Code: 3\nProcess Group PGID: 1", { output: "boom", exit_code: 3 }],
  ["Output: a\nExit Code: 3\nb\nProcess Group PGID: 1", { output: "a\nExit Code: 3\nb", exit_code: undefined }],
  ["Output: (empty)\nProcess Group PGID: 1", { output: "", exit_code: undefined }],
])("a command's result %j is read as %j", (text, result) => {
  expect(resultOf(geminiRequest("run_shell_command", { command: "x" }), text)).toEqual(result);
});

test("timeouts are in milliseconds", () => {
  const { entries } = gemini.hookFile({ kind: "user" }, { HOME: "/home/dev" });
  expect([entries.BeforeTool, entries.AfterTool].map(({ hooks }) => hooks[0].timeout)).toEqual([120_000, 10_000]);
});

test.each([
  ["no trust", () => ({}), "warning"],
  ["a trusted folder above", ({ home }) => ({ trustedFolders: { [home]: "TRUST_FOLDER" } }), "ok"],
  ["a trusted parent", ({ home }) => ({ trustedFolders: { [join(home, "other")]: "TRUST_PARENT" } }), "ok"],
  ["a look-alike", ({ repo }) => ({ trustedFolders: { [repo.slice(0, -1)]: "TRUST_FOLDER" } }), "warning"],
  [
    "a nearer refusal",
    ({ home, repo }) => ({ trustedFolders: { [home]: "TRUST_FOLDER", [repo]: "DO_NOT_TRUST" } }),
    "warning",
  ],
  ["trust turned off", () => ({ settings: '// Mine\n{"security":{"folderTrust":{"enabled":false},},}' }), "ok"],
  ["the hooks turned off", () => ({ settings: { hooksConfig: { disabled: ["tracenote"] } } }), "problem"],
])("doctor knows %s", (_, files, level) => {
  const dev = inProcess();
  for (const [name, content] of Object.entries(files(dev))) writeFile(join(dev.home, `.gemini/${name}.json`), content);
  expect(gemini.check({ kind: "repo", root: dev.repo }, dev.env, readSettings)[0].level).toBe(level);
});
