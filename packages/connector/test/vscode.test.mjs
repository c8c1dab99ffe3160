// VS Code cannot be run in tests. These payloads have the fields that its hooks reference lists.
import { join } from "node:path";
import { agentEventSchema, traceSchema } from "@tracenote/schema";
import fc from "fast-check";
import { expect, test } from "vitest";
import { outline } from "../../../scripts/scratch/outline.mjs";
import { writeFile } from "../../../scripts/scratch/person.mjs";
import { vscodeHook } from "../src/hosts/vscode/hook.js";
import { buildTrace, loadConfig } from "../src/index.js";
import { prepareEvent } from "../src/journal/prepare-event.js";
import { inProcess } from "./in-process.mjs";
import { oddValue, variants } from "./variants.mjs";

/** The names under which the hooks are in Copilot's file. */
const INSTALLED_AS = { UserPromptSubmit: "userPromptSubmitted", Stop: "agentStop" };
const installedAs = (event) => INSTALLED_AS[event] ?? event[0].toLowerCase() + event.slice(1);
const SPELLINGS = [
  ["session_id", "hook_event_name"],
  ["sessionId", "hookEventName"],
];

function session({ repo }, [idKey, eventKey] = SPELLINGS[0]) {
  let calls = 0;
  const tool = (tool_name, tool_input, tool_response = "Done.") => {
    const call = { tool_name, tool_input, tool_use_id: `tool-${++calls}` };
    return [
      ["PreToolUse", call],
      ["PostToolUse", { ...call, tool_response }],
    ];
  };
  const change = (file, oldString) => ({ filePath: join(repo, file), oldString, newString: "new" });
  const events = [
    ["SessionStart", { source: "new" }],
    ["UserPromptSubmit", { prompt: "Fix the total" }],
    ...tool("run_in_terminal", { command: "ls src" }, "cart.js"),
    ...tool("read_file", { filePath: join(repo, "src/cart.js") }),
    ...tool("replace_string_in_file", change("src/cart.js", "a")),
    ...tool("create_file", { filePath: join(repo, "src/tax.js"), content: "VAT\n" }),
    ...tool("multi_replace_string_in_file", {
      replacements: [change("a.js", "a"), change("b.js", "b"), change("a.js", "c")],
    }),
    ...tool("editFiles", { files: ["README.md"] }),
    ["PreCompact", { trigger: "auto" }],
    ["Stop", { stop_hook_active: false }],
  ];
  const start = Date.now() - 60_000;
  return events.map(([event, fields], i) => ({
    event,
    payload: {
      timestamp: new Date(start + i * 10).toISOString(),
      cwd: repo,
      [idKey]: "chat-1",
      [eventKey]: event,
      ...fields,
    },
  }));
}

const send = (dev, { event, payload }) => dev.hook("copilot", installedAs(event), payload).stdout;
const withPlugin = (onEvent) => inProcess({ plugins: [{ name: "test", onEvent }] });

test.each(SPELLINGS)("a session through Copilot's hook file, with %s, is a trace of VS Code's", async (...keys) => {
  const dev = inProcess();
  expect(
    session(dev, keys)
      .map((hook) => send(dev, hook))
      .join(""),
  ).toBe("");
  const [trace, ...others] = await dev.traces();
  expect(outline(traceSchema.parse(trace))).toEqual([
    "prompt Fix the total",
    "  run_in_terminal ls src",
    "  read_file src/cart.js",
    "  replace_string_in_file src/cart.js",
    "  create_file src/tax.js",
    "  multi_replace_string_in_file a.js, b.js",
    "  editFiles README.md",
    expect.stringContaining("compaction"),
  ]);
  expect([trace.environment.framework, trace.llm_usage, others]).toEqual(["vscode", undefined, []]);
});

test("plug-ins get the command, and the edits by file", () => {
  const seen = [];
  const dev = withPlugin(({ raw }) => {
    if (raw.type === "tool_start") seen.push(raw.request.command ?? raw.request.edits);
  });
  for (const hook of session(dev)) send(dev, hook);
  const changed = (file, ...olds) => ({
    path: join(dev.repo, file),
    replacements: olds.map((old) => ({ old, new: "new", all: false })),
  });
  expect(seen).toEqual([
    "ls src",
    undefined,
    [changed("src/cart.js", "a")],
    [{ path: join(dev.repo, "src/tax.js"), content: "VAT\n" }],
    [changed("a.js", "a", "c"), changed("b.js", "b")],
    [{ path: "README.md" }],
  ]);
});

test.each(["deny", "ask"])("%s is answered in VS Code's form", (decision) => {
  const dev = withPlugin(() => ({ decision: { decision, rule: "test", reason: "Ann is there." }, notice: "Careful." }));
  expect(JSON.parse(send(dev, session(dev)[2]))).toEqual({
    systemMessage: "Careful.",
    hookSpecificOutput: {
      hookEventName: "PreToolUse",
      permissionDecision: decision,
      permissionDecisionReason: "Ann is there.",
    },
  });
});

test("context for a prompt, which VS Code would drop, comes once with the next tool", () => {
  const dev = withPlugin(({ event }) => (event.type === "prompt" ? { context: "Ann is in cart.js." } : undefined));
  const replies = session(dev).flatMap((hook) => send(dev, hook) || []);
  expect(replies.map((reply) => JSON.parse(reply))).toEqual([
    { hookSpecificOutput: { hookEventName: "PreToolUse", additionalContext: "Ann is in cart.js." } },
  ]);
});

test.each(["alone", "beside Copilot's"])("through Claude Code's hooks, %s, each event counts once", async (how) => {
  const dev = inProcess();
  if (how !== "alone") writeFile(join(dev.home, ".copilot/hooks/tracenote.json"), {});
  for (const hook of session(dev)) {
    dev.hook("claude", hook.event, hook.payload);
    if (how !== "alone") send(dev, hook);
  }
  expect((await dev.traces()).map(({ environment, steps }) => [environment.framework, steps.length])).toEqual([
    ["vscode", 8],
  ]);
});

test("a secret in any field is written nowhere", async () => {
  const dev = inProcess();
  const planted = (part, key) =>
    typeof part === "string" && key !== "hook_event_name" ? [`${part} DB_PASSWORD=hunter2`] : [];
  for (const { event, payload } of session(dev))
    for (const variant of variants(payload, planted)) send(dev, { event, payload: variant });
  await dev.traces();
  expect(dev.filesHolding("DB_PASSWORD=[REDACTED]")).not.toEqual([]);
  expect(dev.filesHolding("hunter2")).toEqual([]);
});

test("any value in any field gives valid events and a valid trace", () => {
  const dev = inProcess();
  const how = { ...loadConfig(dev.state, undefined, dev.env, dev.runtime.checker), root: dev.repo, cwd: dev.repo };
  const context = { type: "context", at: 1, framework: "vscode", session_id: "a", cwd: "/", previews: how.previews };
  const property = fc.property(oddValue, (value) => {
    const events = session(dev)
      .flatMap(({ event, payload }) => [...variants(payload, () => [value])].map((variant) => [event, variant]))
      .flatMap(([event, payload]) => vscodeHook.parse({ event, payload, env: {}, now: Date.now() })?.events ?? [])
      .map((event) => agentEventSchema.parse(prepareEvent(event, how)));
    traceSchema.parse(buildTrace("a", [context, ...events]));
  });
  fc.assert(property, { seed: 8, numRuns: 15, examples: [[{ toString: 1 }], [null], [1e300]] });
});
