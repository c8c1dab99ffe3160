import { utimesSync } from "node:fs";
import { expect, test } from "vitest";
import { outline } from "../../../scripts/scratch/outline.mjs";
import { journalPath } from "../src/index.js";
import { inProcess } from "./in-process.mjs";

function olderCopilot(options) {
  const dev = inProcess({ env: { COPILOT_LOADER_PID: "4242", ...options?.env }, plugins: options?.plugins });
  let timestamp = Date.UTC(2026, 0, 1);
  const send = (event, fields, more) => {
    timestamp += 500;
    return dev.hook("copilot", event, { timestamp, cwd: dev.repo, ...fields }, more);
  };
  const turn = (prompt, command, toolResult, end = "sessionEnd", reason = "complete") => {
    const call = { toolName: "bash", toolArgs: JSON.stringify({ command }) };
    send("sessionStart", { source: "new", initialPrompt: prompt });
    send("userPromptSubmitted", { prompt });
    send("preToolUse", call);
    if (toolResult) send("postToolUse", { ...call, toolResult });
    send(end, { reason });
  };
  return { dev, send, turn };
}

test("start and end on every turn make one trace, summed up by its last tool", async () => {
  const { dev, turn } = olderCopilot();
  turn("Fix the failing tests in the cart module, please", "npm test", {
    resultType: "failure",
    textResultForLlm: "1 failed",
  });
  turn("Again", "npm test", { resultType: "success", textResultForLlm: "All 42 tests passed" }, "Stop");
  const [trace, ...others] = await dev.traces();
  expect(others).toEqual([]);
  expect(trace).toMatchObject({
    name: "Fix the failing tests in the …",
    description: "Fix the failing tests in the cart module, please",
    current_datetime: "2026-01-01T00:00:00.500Z",
    duration: 4.5,
    status: "ok",
    output_summary: "bash -> All 42 tests passed (session ended: complete)",
    errors: [{ error_type: "ToolError", message: "1 failed", recoverable: true }],
    environment: {
      framework: "copilot-cli",
      session_id: "copilot-4242",
      session_source: "new",
      session_end_reason: "complete",
    },
  });
  expect(trace.steps).toMatchObject([
    { action: "user_prompt", output_preview: "bash -> 1 failed (session ended: complete)" },
    { action: "tool_use", description: "Tool: bash", input_preview: "npm test", status: "error", duration_ms: 500 },
    { action: "user_prompt", output_preview: trace.output_summary },
    { status: "ok" },
  ]);
});

test.each([
  [{ resultType: "success" }, "complete", "ok", "bash -> success (session ended: complete)"],
  [{ resultType: "denied" }, "complete", "denied", "bash -> denied (session ended: complete)"],
  [{ resultType: "failed" }, "error", "error", "bash -> failed (session ended: error)"],
  [
    { resultType: "success", textResultForLlm: "no\n<exited with exit code 2>" },
    "timeout",
    "error",
    "bash -> no (session ended: timeout)",
  ],
  [undefined, "abort", "cancelled", "bash -> cancelled (session ended: abort)"],
])("the result %j, ended by %s", async (result, reason, status, output_summary) => {
  const { dev, turn } = olderCopilot();
  turn("Go", "make", result, "sessionEnd", reason);
  expect(await dev.traces()).toMatchObject([{ output_summary, steps: [{}, { status }] }]);
});

test("a host error keeps its name, message and stack", async () => {
  const { dev, send } = olderCopilot();
  send("errorOccurred", { error: { name: "TimeoutError", message: "Too slow", stack: "at x" } });
  send("errorOccurred", { error: "Plain" });
  expect((await dev.traces())[0].errors).toEqual([
    { error_type: "TimeoutError", message: "Too slow", stack_trace: "at x", recoverable: false },
    { error_type: "Error", message: "Plain", recoverable: false },
  ]);
});

test("another process is another session, and so is the same process id a day later", async () => {
  const { dev, send } = olderCopilot();
  send("userPromptSubmitted", { prompt: "One" });
  send("userPromptSubmitted", { prompt: "Two" }, { env: { COPILOT_LOADER_PID: "", TRACENOTE_HOST_PID: "7" } });
  utimesSync(journalPath(dev.runtime.home, (await dev.traces())[0].id), 1, 1);
  send("userPromptSubmitted", { prompt: "Three" });
  const traces = await dev.traces();
  expect(traces.map(outline)).toEqual([["prompt cancelled One"], ["prompt running Two"], ["prompt running Three"]]);
  expect(traces.map(({ environment }) => environment.session_id)).toEqual([
    "copilot-4242",
    "copilot-7",
    "copilot-4242",
  ]);
  expect(traces[0].environment.session_end_reason).toBe("abandoned");
});

test("a notice goes to stderr, so that the deny on stdout is all there is to parse", () => {
  const onEvent = () => ({ notice: "Look", decision: { decision: "deny", rule: "test", reason: "No" } });
  const { send } = olderCopilot({ plugins: [{ name: "test", onEvent }] });
  const { stdout, stderr } = send("preToolUse", { toolName: "edit", toolArgs: '{"path":"a"}' });
  expect([JSON.parse(stdout), stderr]).toEqual([
    { permissionDecision: "deny", permissionDecisionReason: "No" },
    "Look\n",
  ]);
});
