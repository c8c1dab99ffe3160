import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { hearNested } from "./nested-reply.mjs";

export function claude({ id, home, cwd, iso, hook, row }) {
  const path = join(home, ".claude/projects", cwd.replace(/\W/g, "-"), `${id}.jsonl`);
  let turn;
  const send = (event, fields) =>
    hook(event, { session_id: id, transcript_path: path, cwd, hook_event_name: event, prompt_id: turn, ...fields });
  const write = (type, fields) =>
    row({
      type,
      ...fields,
      uuid: randomUUID(),
      timestamp: iso(),
      cwd,
      sessionId: id,
      version: "2.1.353",
      gitBranch: "main",
    });
  function toolOf({ command, file, from, to, content }) {
    if (command) return { name: "Bash", input: { command } };
    const file_path = join(cwd, file);
    return from
      ? { name: "Edit", input: { file_path, old_string: from, new_string: to } }
      : { name: "Write", input: { file_path, content } };
  }
  const about = (call) => ({ tool_name: toolOf(call).name, tool_input: toolOf(call).input, tool_use_id: call.id });

  return {
    path,
    hear: hearNested,
    start: () => send("SessionStart", { source: "startup" }),
    prompt(prompt) {
      turn = randomUUID();
      send("UserPromptSubmit", { prompt });
      write("user", { promptId: turn, message: { role: "user", content: prompt } });
    },
    reply({ id: replyId, text, calls, input, cached, output }) {
      const usage = {
        input_tokens: input,
        cache_creation_input_tokens: 0,
        cache_read_input_tokens: cached,
        output_tokens: output,
      };
      const message = {
        id: `msg_${replyId}`,
        role: "assistant",
        model: "claude-sonnet-4-5",
        stop_reason: calls.length ? "tool_use" : "end_turn",
        usage,
      };
      for (const block of [
        { type: "text", text },
        ...calls.map((call) => ({ type: "tool_use", id: call.id, ...toolOf(call) })),
      ])
        write("assistant", { message: { ...message, content: [block] }, requestId: `req_${replyId}` });
    },
    beforeTool: (call) => send("PreToolUse", about(call)),
    afterTool(call) {
      const error = call.denied
        ? `PreToolUse:hook error: ${call.denied}`
        : call.exitCode && `Exit code ${call.exitCode}\n${call.output}`;
      const response = call.command ? { stdout: call.output, stderr: "" } : {};
      if (!error) send("PostToolUse", { ...about(call), tool_response: response });
      else if (!call.denied) send("PostToolUseFailure", { ...about(call), error });
      const result = {
        type: "tool_result",
        tool_use_id: call.id,
        content: error || call.output,
        is_error: Boolean(error),
      };
      write("user", { promptId: turn, message: { role: "user", content: [result] }, toolUseResult: response });
    },
    stop: (text) => send("Stop", { last_assistant_message: text }),
    end: () => send("SessionEnd", { reason: "other" }),
  };
}
