import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { hearNested } from "./nested-reply.mjs";

export function codex({ id, home, cwd, now, iso, hook, row }) {
  const day = iso().slice(0, 10);
  const path = join(home, ".codex/sessions", day.replaceAll("-", "/"), `rollout-${day}T00-00-00-${id}.jsonl`);
  const model = "gpt-5.4";
  const total = { input_tokens: 0, cached_input_tokens: 0, output_tokens: 0, total_tokens: 0 };
  let turn_id;
  let usage;
  const send = (event, fields) =>
    hook(event, { session_id: id, turn_id, transcript_path: path, cwd, hook_event_name: event, model, ...fields });
  const write = (type, payload) => row({ timestamp: iso(), type, payload });
  const completed = (item, started_at_ms) =>
    write("event_msg", { type: "item_completed", turn_id, item, started_at_ms });
  const count = () =>
    write("event_msg", { type: "token_count", info: { total_token_usage: total, last_token_usage: usage } });
  const marked = (mark, text) => text.replace(/\n$/, "").replace(/^/gm, mark);
  function patchOf({ file, from, to, content }) {
    const change = from
      ? `Update File: ${file}\n@@\n${marked("-", from)}\n${marked("+", to)}`
      : `Add File: ${file}\n${marked("+", content)}`;
    return `*** Begin Patch\n*** ${change}\n*** End Patch`;
  }
  const about = (call) => ({
    tool_name: call.command ? "Bash" : "apply_patch",
    tool_input: { command: call.command ?? patchOf(call) },
    tool_use_id: `exec-${call.id}`,
  });

  return {
    path,
    hear(stdout, event) {
      const keys = Object.keys(JSON.parse(stdout || "{}"));
      const known = /Stop|End|Compact/.test(event) ? ["systemMessage"] : ["systemMessage", "hookSpecificOutput"];
      const heard = hearNested(stdout, event);
      // One key or value that it does not know, and Codex drops the whole reply.
      return keys.every((key) => known.includes(key)) && !heard.asked ? heard : {};
    },
    start() {
      write("session_meta", { session_id: id, id, cwd, source: "cli", git: { branch: "main" } });
      send("SessionStart", { source: "startup" });
    },
    prompt(prompt) {
      turn_id = randomUUID();
      write("event_msg", { type: "task_started", turn_id });
      write("turn_context", { turn_id, cwd, model });
      send("UserPromptSubmit", { prompt });
      write("response_item", { type: "message", role: "user", content: [{ type: "input_text", text: prompt }] });
      completed({ type: "UserMessage", id: randomUUID(), content: [{ type: "text", text: prompt }] });
    },
    reply({ id: response_id, text, calls, input, cached, output }) {
      usage = {
        input_tokens: input + cached,
        cached_input_tokens: cached,
        output_tokens: output,
        total_tokens: input + cached + output,
      };
      for (const key in usage) total[key] += usage[key];
      completed({ type: "AgentMessage", id: response_id, content: [{ type: "Text", text }] });
      write("response_item", { type: "message", role: "assistant", content: [{ type: "output_text", text }] });
      for (const call of calls) {
        const use = call.command
          ? `exec_command(${JSON.stringify({ cmd: call.command })})`
          : `apply_patch(${JSON.stringify(patchOf(call))})`;
        write("response_item", {
          type: "custom_tool_call",
          call_id: call.id,
          name: "exec",
          input: `text(await tools.${use});`,
        });
      }
      write("token_usage_record", { thread_id: id, turn_id, response_id, model, usage });
    },
    beforeTool: (call) => send("PreToolUse", about(call)),
    afterTool(call) {
      const { denied, command, file, output, exitCode: exit_code = 0 } = call;
      if (!denied) {
        const item = command
          ? { type: "CommandExecution", command: ["/bin/bash", "-lc", command], aggregated_output: output, exit_code }
          : { type: "FileChange", changes: { [join(cwd, file)]: { type: "update" } }, stdout: output };
        completed({ ...item, id: `exec-${call.id}`, status: exit_code ? "failed" : "completed" }, now());
        send("PostToolUse", { ...about(call), tool_response: output });
      }
      const texts = denied
        ? [
            "Script failed\nWall time 0.1 seconds\nOutput:\n",
            `Script error:\nCommand blocked by PreToolUse hook: ${denied}`,
          ]
        : ["Script completed\nWall time 0.1 seconds\nOutput:\n", JSON.stringify({ exit_code, output })];
      write("response_item", {
        type: "custom_tool_call_output",
        call_id: call.id,
        output: texts.map((text) => ({ type: "input_text", text })),
      });
    },
    afterCalls: count,
    stop(last_agent_message) {
      count();
      send("Stop", { last_assistant_message: last_agent_message });
      write("event_msg", { type: "task_complete", turn_id, last_agent_message });
    },
    end: () => send("SessionEnd", { reason: "other", turn_id: undefined }),
  };
}
