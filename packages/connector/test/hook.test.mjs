import { appendFileSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { traceSchema } from "@tracenote/schema";
import { readLog } from "@tracenote/state";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { outline } from "../../../scripts/scratch/outline.mjs";
import { writeFile } from "../../../scripts/scratch/person.mjs";
import { playSession } from "../../../scripts/scratch/played-session.mjs";
import { parsePatch } from "../src/hosts/patch.js";
import { HOSTS, journalPath, newerJournalsWarning } from "../src/index.js";
import { pause, unpause } from "../src/journal/pauses.js";
import { inProcess } from "./in-process.mjs";

const copilotShape = { sessionId: "s", timestamp: 1, prompt: "Hi" };
const pascalShape = {
  session_id: "s",
  timestamp: "2026-01-01T00:00:00Z",
  hook_event_name: "UserPromptSubmit",
  prompt: "Hi",
};
const claudeShape = { session_id: "s", transcript_path: "/none", hook_event_name: "UserPromptSubmit", prompt: "Hi" };

test.each([
  [["claude", "userPromptSubmit"], claudeShape, { COPILOT_CLI: "1", CLAUDE_PID: "1" }, "claude-code"],
  [["copilot", "UserPromptSubmit"], pascalShape, { CLAUDECODE: "1" }, "copilot-cli"],
  [["UserPromptSubmit", "--copilot-cli"], claudeShape, {}, "copilot-cli"],
  [["userPromptSubmitted"], { prompt: "Hi" }, { COPILOT_CLI: "1" }, "copilot-cli"],
  [["userPromptSubmitted"], copilotShape, {}, "copilot-cli"],
  [[], pascalShape, {}, "copilot-cli"],
  [[], claudeShape, {}, "claude-code"],
  [[], claudeShape, { COPILOT_CLI: "1", CLAUDECODE: "1" }, "claude-code"],
])(
  "the host of %j is told from its argument, flag, environment or shape (%#)",
  async (args, payload, env, framework) => {
    const dev = inProcess();
    dev.call(args, { ...payload, cwd: dev.repo }, { env });
    expect(await dev.traces()).toMatchObject([{ name: "Hi", environment: { framework } }]);
  },
);

describe.each(["copilot", "claude"])("%s", (host) => {
  test("an answer that reaches the transcript after the last hook is still found, and outlives the transcript", async () => {
    const dev = inProcess();
    const session = playSession(dev, host);
    await session.prompt("Go");
    await session.end();
    expect((await dev.traces())[0].llm_usage).toBeUndefined();
    await playSession(dev, host, { id: session.id, deliver: () => ({ stdout: "" }) }).answer("Late.", 70, 7);
    const expected = [{ output_summary: "Late.", llm_usage: { total_tokens: 77, api_calls_count: 1 } }];
    expect(await dev.traces()).toMatchObject(expected);
    rmSync(join(dev.home, `.${host}`), { recursive: true });
    expect(await dev.traces()).toMatchObject(expected);
  });

  test("a result that arrives before its call still pairs with it", async () => {
    const dev = inProcess();
    const session = playSession(dev, host);
    const call = session.call("shell", "ls");
    await session.prompt("Go");
    await session.send("post", call);
    await session.send("pre", call);
    expect((await dev.traces())[0].steps.map(({ status }) => status)).toEqual(["running", "ok"]);
  });

  test("what the transcript holds from a pause is left out", async () => {
    const dev = inProcess();
    const session = playSession(dev, host);
    await session.prompt("Go");
    pause(dev.state);
    await playSession(dev, host, { id: session.id, deliver: () => ({ stdout: "" }) }).answer("Private words");
    unpause(dev.state);
    await dev.traces();
    expect(dev.filesHolding("Private words")).toEqual([]);
  });

  test("a secret planted in any field reaches no file", async () => {
    const secret = `ghp_${"Zq7".repeat(12)}`;
    const dev = inProcess();
    dev.write(".tracenote/config.json", { redact_patterns: ["ACME-\\d+"] });
    const text = `${"x ".repeat(90)}${secret} ACME-77`;
    const fields =
      "sessionId session_id prompt initialPrompt source reason toolName tool_name agentId agent_id agentType agent_type trigger response last_assistant_message tool_use_id prompt_id transcriptPath transcript_path";
    const args = { command: text, path: text, file_path: text, [text]: text };
    for (const event of Object.keys(
      HOSTS.find(({ name }) => name === host).hookFile({ kind: "user" }, dev.env).entries,
    )) {
      for (const names of [{}, { toolName: "bash", tool_name: "Bash" }, { toolName: "edit", tool_name: "Edit" }]) {
        const planted = Object.fromEntries(fields.split(" ").map((name) => [name, /path/i.test(name) ? secret : text]));
        const results = {
          toolResult: { resultType: text, textResultForLlm: text },
          tool_response: { stdout: text },
          error: event.includes("error") ? { name: text, message: text, stack: text } : text,
        };
        dev.hook(host, event, { ...planted, ...names, ...results, cwd: dev.repo, toolArgs: args, tool_input: args });
      }
    }
    await playSession(dev, host).answer(text);
    expect((await dev.traces()).length).toBeGreaterThan(1);
    expect([...dev.filesHolding("Zq7"), ...dev.filesHolding("ghp_"), ...dev.filesHolding("ACME-7")]).toEqual([]);
  });

  test("any payload or transcript row gives a valid trace", async () => {
    const dev = inProcess();
    const adapter = HOSTS.find(({ name }) => name === host);
    const keys =
      "timestamp prompt toolName tool_name toolArgs tool_input toolResult tool_response error agentId agent_id source reason data message usage content type id uuid";
    const value = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.constantFrom(
        "bash",
        "Edit",
        "assistant",
        "user",
        "user.message",
        "session.usage_record",
        1e21,
        -1,
        "2026-01-01T00:00:00Z",
      ),
    );
    const key = fc.constantFrom(...keys.split(" "));
    const record = fc.dictionary(key, fc.oneof(value, fc.dictionary(key, value)));
    const event = fc.constantFrom(...Object.keys(adapter.hookFile({ kind: "user" }, dev.env).entries));
    const transcript = join(dev.home, "transcript.jsonl");
    fc.assert(
      fc.property(event, record, (name, fields) => {
        appendFileSync(transcript, `${JSON.stringify(fields)}\n`);
        const known = {
          sessionId: "s",
          session_id: "s",
          cwd: dev.repo,
          transcriptPath: transcript,
          transcript_path: transcript,
        };
        expect(dev.hook(host, name, { ...fields, ...known }).stdout).toBe("");
      }),
      { seed: 3, numRuns: 400 },
    );
    expect(traceSchema.parse((await dev.traces())[0]).steps.length).toBeGreaterThan(50);
    expect(readLog(dev.state, "faults")).toEqual([]);
  });
});

test("previews follow the environment, then the person's config, then the repo's", async () => {
  const dev = inProcess({ env: { CONNECTOR_MAX_OUTPUT_PREVIEW: "6" } });
  dev.write(".tracenote/config.json", { max_input_preview: 3, max_output_preview: 3 });
  writeFile(join(dev.state, "config.json"), { max_input_preview: 9 });
  const session = playSession(dev, "copilot");
  await session.prompt("A long first prompt");
  await session.shell("echo 😀😀😀😀");
  const [trace] = await dev.traces();
  expect(trace).toMatchObject({ description: "A long first prompt", input_summary: "A long f…" });
  expect(trace.steps[1]).toMatchObject({ input_preview: "echo 😀…", output_preview: "😀😀…" });
});

test.each([
  ["a byte-order mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["CRLF, comments and a trailing comma", (text) => `// Ours\r\n${text.replace("]", ",]")}\r\n`],
])("a config with %s reads like a clean one", async (_, save) => {
  const dev = inProcess();
  dev.write(".tracenote/config.json", save('{ "redact_patterns": ["falcon"] }'));
  expect(await playSession(dev, "claude").prompt("Ship falcon")).toEqual({});
  expect((await dev.traces())[0].name).toBe("Ship [REDACTED]");
});

test.each(["NFC", "NFD"])("a pattern saved as %s removes an accented word in both its spellings", async (form) => {
  const dev = inProcess();
  dev.write(".tracenote/config.json", { redact_patterns: ["Zoë".normalize(form), "[à-ü]{9}"] });
  await playSession(dev, "claude").prompt(`${"Zoë".normalize("NFC")} ${"Zoë".normalize("NFD")} Zoe`);
  expect((await dev.traces())[0].name).toBe("[REDACTED] [REDACTED] Zoe");
});

test("a mistake in the config is shown with its line, and the rest still applies", async () => {
  const dev = inProcess();
  dev.write(
    ".tracenote/config.json",
    '{\n"send": "turns",\n"redact_patterns": [\n"(",\n"falcon"]\n"max_input_preview": 50 }',
  );
  const { notice } = await playSession(dev, "claude").prompt("Ship falcon");
  expect(notice.split("\n")).toEqual([
    "Tracenote: .tracenote/config.json:6  This is not valid JSON: a comma is missing.",
    'Tracenote: .tracenote/config.json:4  "redact_patterns[0]" is not valid: not a regular expression (Unterminated group).',
    'Tracenote: .tracenote/config.json:2  "send" is "turns"; use "session" or "turn".',
  ]);
  expect((await dev.traces())[0].name).toBe("Ship [REDACTED]");
});

test("Windows paths become repo-relative with forward slashes", async () => {
  const dev = inProcess();
  for (const path of ["c:\\Users\\dev\\Shop\\src\\a.js", "src\\b.js", "..\\other\\c.js"]) {
    dev.hook("copilot", "preToolUse", {
      sessionId: "s",
      cwd: "C:\\Users\\dev\\shop",
      toolName: "edit",
      toolArgs: { path },
    });
  }
  expect((await dev.traces())[0].steps.flatMap(({ tool }) => tool.files)).toEqual([
    "src/a.js",
    "src/b.js",
    "C:/Users/dev/other/c.js",
  ]);
});

test("a patch yields its edits, with CRLF too, and any text is safe to parse", () => {
  const patch =
    "*** Begin Patch\n*** Update File: a b.js\n*** Move to: c.js\n@@ f\n x\n-y\n+z\n*** Add File: d\n+new\n*** End Patch\n";
  const edits = [
    { path: "a b.js", deleted: true, replacements: [{ old: "x\ny\n", new: "x\nz\n" }] },
    { path: "c.js" },
    { path: "d", content: "new\n" },
  ];
  expect(parsePatch(patch)).toEqual(edits);
  expect(parsePatch(patch.replaceAll("\n", "\r\n"))).toEqual(edits);
  const line = fc.oneof(fc.string(), fc.constantFrom(...patch.split("\n")));
  fc.assert(
    fc.property(fc.array(line), (rows) => parsePatch(rows.join("\n")).every(({ path }) => path !== "")),
    { seed: 4 },
  );
});

test("a plug-in that throws is logged, and the next one still decides", async () => {
  const broken = {
    name: "broken",
    onEvent: () => {
      throw new Error("Oops");
    },
  };
  const guard = { name: "guard", onEvent: () => ({ decision: { decision: "deny", rule: "r", reason: "Not that" } }) };
  const dev = inProcess({ plugins: [broken, guard] });
  expect(await playSession(dev, "claude").shell("ls")).toEqual({ denied: "Not that" });
  expect(readLog(dev.state, "faults")).toMatchObject([{ source: "hook claude PreToolUse (broken)", message: "Oops" }]);
  expect(readLog(dev.state, "replies")[0].message).toContain('"permissionDecision":"deny"');
  expect((await dev.traces())[0].steps).toMatchObject([{ status: "denied", output_preview: "Not that" }]);
});

test("a torn line, and a line from a newer version, stay in the journal and spoil nothing", async () => {
  const dev = inProcess();
  const session = playSession(dev, "copilot");
  await session.prompt("Go");
  const path = journalPath(dev.state, session.id);
  const foreign = '{"v":2,"type":"prompt","at":1,"prompt":"New"}\n{"v":1,"type":"pro';
  appendFileSync(path, foreign);
  await session.shell("true");
  expect((await dev.traces()).map(outline)).toEqual([["prompt running Go", "  bash true"]]);
  expect(readFileSync(path, "utf8")).toContain(foreign);
  expect(newerJournalsWarning(dev.state)).toContain(session.id);
});
