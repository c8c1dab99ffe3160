// What only Codex CLI does. The rest is in the conformance suite.
import { join } from "node:path";
import { expect, test } from "vitest";
import { outline } from "../../../scripts/scratch/outline.mjs";
import { writeFile } from "../../../scripts/scratch/person.mjs";
import { readSettings } from "../src/doctor/read-settings.js";
import { codex } from "../src/hosts/codex/codex.js";
import { importHistory } from "../src/index.js";
import { install } from "../src/install/install.js";
import { inProcess } from "./in-process.mjs";

const PARENT = "019a0000-0000-7000-8000-000000000001";
const FORK = "019b0000-0000-7000-8000-000000000001";
const START = Date.parse("2026-01-05T10:00:00Z");

const event = (type, fields) => ["event_msg", { type, ...fields }];
const item = (type, fields) => ["response_item", { type, ...fields }];
const said = (text) => item("message", { role: "assistant", content: [{ type: "output_text", text }] });
const count = (input_tokens, output_tokens, total_tokens) =>
  event("token_count", {
    info: { last_token_usage: { input_tokens, output_tokens }, total_token_usage: { total_tokens } },
  });

/** A turn as versions with no items and no usage records wrote it. */
const OLDER_TURN = [
  ["turn_context", { model: "gpt-5-codex" }],
  item("message", { role: "user", content: [{ type: "input_text", text: "<environment_context/>" }] }),
  event("user_message", { message: "Run the tests" }),
  event("token_count", { info: null }),
  item("function_call", { name: "shell", call_id: "a", arguments: '{"command":["bash","-lc","npm test"]}' }),
  item("function_call_output", { call_id: "a", output: '{"output":"1 failed","metadata":{"exit_code":1}}' }),
  count(100, 10, 110),
  count(100, 10, 110),
  said("One fails."),
  count(200, 20, 330),
];

function writeRollout(dev, id, rows, { at = START, folder = "sessions/2026/01/05" } = {}) {
  const lines = [["session_meta", { id, cwd: dev.repo }], ...rows].map(([type, payload], i) =>
    JSON.stringify({ timestamp: new Date(at + i * 10).toISOString(), type, payload }),
  );
  writeFile(
    join(dev.env.CODEX_HOME ?? join(dev.home, ".codex"), folder, `rollout-${id}.jsonl`),
    `${lines.join("\n")}\n`,
  );
}

function imported(dev) {
  importHistory(dev.runtime);
  return dev.traces();
}

test("an older, archived rollout under CODEX_HOME gives its steps, and a repeated count is taken once", async () => {
  const dev = inProcess();
  dev.env.CODEX_HOME = join(dev.home, "elsewhere");
  writeRollout(dev, PARENT, OLDER_TURN, { folder: "archived_sessions" });
  const [trace] = await imported(dev);
  expect(outline(trace)).toEqual(["prompt Run the tests", "  model", "  Bash error npm test", "  model"]);
  expect(trace).toMatchObject({
    output_summary: "One fails.",
    llm_usage: { prompt_tokens: 300, completion_tokens: 30, by_model: [{ model: "gpt-5-codex" }] },
  });
});

test("a fork that begins with a copy of its parent's rows counts only its own", async () => {
  const dev = inProcess();
  writeRollout(dev, PARENT, OLDER_TURN);
  const own = [
    event("task_started", { turn_id: FORK.replace(/1$/, "2") }),
    event("user_message", { message: "Try another way" }),
    count(200, 20, 330),
    said("Forked."),
    count(400, 40, 770),
  ];
  writeRollout(dev, FORK, [["session_meta", { id: PARENT }], ...OLDER_TURN, ...own], { at: START + 60_000 });
  expect((await imported(dev)).map(({ description, llm_usage }) => [description, llm_usage.total_tokens])).toEqual([
    ["Run the tests", 330],
    ["Try another way", 440],
  ]);
});

test.each([
  ["Exit code: 0\nWall time: 1 seconds\nOutput:\nCommand blocked by PreToolUse hook: no", "ok"],
  ["Command blocked by PreToolUse hook: no", "denied"],
  ["exec command rejected by user", "denied"],
  ["aborted by user after 2s", "cancelled"],
  ["apply_patch verification failed: no such file", "error"],
  ["Chunk ID: 1\nWall time: 1 seconds\nProcess exited with code 2\nOutput:\n", "error"],
])("the result %j is %s", (output, status) => {
  const [type, payload] = item("function_call_output", { call_id: "a", output });
  expect(codex.readRow({ timestamp: START, type, payload }, {}, { sessionId: PARENT })).toMatchObject([{ status }]);
});

test.each([
  ["", "warning", /skips 9 of Tracenote's hooks/],
  ["\uFEFF# Mine\r\n[features]\r\nhooks = false\r\n", "problem", /turns all hooks off/],
  ['key = "sesame\n', "warning", /^(?!.*sesame).*config\.toml cannot be read/s],
])("with the config %j, doctor gives a %s", (config, level, message) => {
  const dev = inProcess();
  const scope = { kind: "repo", root: dev.repo };
  install({ runtime: dev.runtime, scope, hosts: [codex], flags: {} });
  writeFile(join(dev.home, ".codex/config.toml"), config);
  expect(codex.check(scope, dev.env, readSettings)).toMatchObject([{ level, message: expect.stringMatching(message) }]);
});
