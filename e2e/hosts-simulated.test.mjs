// VS Code and Copilot's cloud agent cannot be run offline. These tests give the installed hooks what their docs describe.
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { outline } from "../scripts/scratch/outline.mjs";
import { playSession } from "../scripts/scratch/played-session.mjs";
import { startSink } from "../scripts/scratch/sink.mjs";
import { makeTeam } from "../scripts/scratch/team.mjs";
import { calls, makeUser, startAgent } from "./harness/agents.mjs";

function cloudJob(endpoint, sign = { TRACENOTE_EPHEMERAL: "1" }) {
  const person = makeUser({ env: { ...sign, TRACENOTE_ENDPOINT: endpoint } });
  person.tracenote("init");
  return person;
}

// The last hook must deliver beside a background worker, and without one.
test.each([{ GITHUB_ACTIONS: "true" }, { TRACENOTE_EPHEMERAL: "1", TRACENOTE_WORKER: "off" }])(
  "with %j, the real Copilot CLI's trace has arrived when it exits",
  async (sign) => {
    const sink = await startSink();
    const agent = await startAgent(cloudJob(sink.url, sign), "copilot");
    expect((await agent.run("List", [calls(agent.shell("ls")), { text: "Listed." }])).status).toBe(0);
    expect(sink.traces).toMatchObject([{ status: "ok", output_summary: "Listed.", llm_usage: agent.model.usage() }]);
  },
);

test("the cloud agent's last hook gives up on an endpoint that never answers", async () => {
  const silent = createServer().listen(0, "127.0.0.1");
  await once(silent, "listening");
  onTestFinished(() => silent.close().closeAllConnections());
  const person = cloudJob(`http://127.0.0.1:${silent.address().port}`);
  const session = playSession(person, "copilot");
  await session.prompt("List");
  expect(await person.hook("copilot", "sessionEnd", session.payload({ reason: "complete" }))).toEqual({
    status: 0,
    stdout: "",
    stderr: expect.stringContaining("could not deliver this session"),
  });
});

test("VS Code, through Copilot's hook file, is denied once on a teammate's lines", async () => {
  const [ann, bob] = makeTeam(["Ann", "Bob"], { make: makeUser });
  const theirs = playSession(ann, "claude");
  await theirs.prompt("Respect quantity");
  await theirs.edit("src/cart.js", "item.price", "item.price * item.quantity");
  for (const person of [ann, bob]) person.tracenote("sync");

  async function send(installedAs, hook_event_name, fields) {
    const common = { timestamp: new Date().toISOString(), cwd: bob.repo, session_id: "chat-1", hook_event_name };
    const { stdout } = await bob.hook("copilot", installedAs, { ...common, ...fields });
    return JSON.parse(stdout || "{}").hookSpecificOutput;
  }
  const tool_input = { filePath: join(bob.repo, "src/cart.js"), oldString: "item.price", newString: "item.cost" };
  const edit = (tool_use_id) => ({ tool_name: "replace_string_in_file", tool_input, tool_use_id });
  await send("userPromptSubmitted", "UserPromptSubmit", { prompt: "Rename it" });
  expect(await send("preToolUse", "PreToolUse", edit("a"))).toMatchObject({
    permissionDecision: "deny",
    permissionDecisionReason: expect.stringContaining("Ann is editing src/cart.js at line 2"),
  });
  expect((await send("preToolUse", "PreToolUse", edit("b")))?.permissionDecision).toBeUndefined();
  await send("postToolUse", "PostToolUse", { ...edit("b"), tool_response: "Edited." });
  await send("agentStop", "Stop", {});
  expect(bob.traces().map((trace) => [trace.environment.framework, ...outline(trace)])).toEqual([
    [
      "vscode",
      "prompt Rename it",
      "  replace_string_in_file denied src/cart.js",
      "  replace_string_in_file src/cart.js",
    ],
  ]);
});
