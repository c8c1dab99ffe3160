import { randomUUID } from "node:crypto";
import { basename, join } from "node:path";
import { writeFile } from "../person.mjs";

export function gemini({ id, home, cwd, iso, hook, row }) {
  const project = join(home, ".gemini/tmp", basename(cwd));
  const path = join(project, "chats", `session-${iso().slice(0, 16).replace(":", "-")}-${id.slice(0, 8)}.jsonl`);
  let message;
  let said = [];
  let opening = "";
  const send = (event, fields) =>
    hook(event, { session_id: id, transcript_path: path, cwd, hook_event_name: event, timestamp: iso(), ...fields });
  const fromUser = (content) => row({ id: randomUUID(), timestamp: iso(), type: "user", content });
  const wrapped = (context) => (context ? `<hook_context>${context}</hook_context>` : "");
  function toolOf({ command, file: file_path, from, to, content }) {
    if (command) return { name: "run_shell_command", args: { command } };
    return from
      ? { name: "replace", args: { file_path, instruction: "Change it", old_string: from, new_string: to } }
      : { name: "write_file", args: { file_path, content } };
  }
  const about = (call) => ({ tool_name: toolOf(call).name, tool_input: toolOf(call).args });
  const responseOf = (call) => ({
    functionResponse: { id: call.id, name: toolOf(call).name, response: call.response },
  });

  return {
    path,
    hear(stdout, event) {
      const { systemMessage, decision, reason, hookSpecificOutput } = JSON.parse(stdout || "{}");
      const context = /SessionStart|BeforeAgent|AfterTool/.test(event)
        ? hookSpecificOutput?.additionalContext
        : undefined;
      return { notice: systemMessage, context, denied: decision === "deny" ? reason : undefined };
    },
    start() {
      writeFile(join(project, ".project_root"), cwd);
      row({ sessionId: id, projectHash: "0".repeat(64), startTime: iso(), lastUpdated: iso(), kind: "main" });
      fromUser([{ text: "<session_context>A shop.</session_context>" }]);
      const { context } = send("SessionStart", { source: "startup" });
      opening = context ? `${wrapped(context)}\n\n` : "";
    },
    prompt(text) {
      const prompt = opening + text;
      [opening, said] = ["", []];
      const { context } = send("BeforeAgent", { prompt });
      fromUser([{ text: prompt }, ...(context ? [{ text: wrapped(context) }] : [])]);
    },
    reply({ id: replyId, text, calls, input, cached, output }) {
      const tokens = {
        input: input + cached,
        output: output - 5,
        cached,
        thoughts: 5,
        tool: 0,
        total: input + cached + output,
      };
      message = {
        id: replyId,
        timestamp: iso(),
        type: "gemini",
        content: text,
        thoughts: [],
        tokens,
        model: "gemini-2.5-pro",
      };
      said.push(text);
      row(message);
      row({ $set: { lastUpdated: iso() } });
      const toolCalls = calls.map((call) => ({ id: call.id, ...toolOf(call), status: "scheduled", timestamp: iso() }));
      if (calls.length > 0) row({ ...message, toolCalls });
    },
    beforeTool: (call) => send("BeforeTool", about(call)),
    afterTool(call) {
      const { denied, command, output, exitCode } = call;
      call.response = { error: `Tool execution blocked: ${denied}` };
      if (denied) return;
      const lines = [`Output: ${output}`, ...(exitCode ? [`Exit Code: ${exitCode}`] : []), "Process Group PGID: 1"];
      const llmContent = command ? `<untrusted_context>\n${lines.join("\n")}\n</untrusted_context>` : output;
      const { context } = send("AfterTool", { ...about(call), tool_response: { llmContent } });
      call.response = { output: context ? `${llmContent}\n\n${wrapped(context)}` : llmContent };
    },
    afterCalls(calls) {
      const done = (call) => ({
        status: call.denied ? "error" : "success",
        timestamp: iso(),
        result: [responseOf(call)],
      });
      row({ ...message, toolCalls: calls.map((call) => ({ id: call.id, ...toolOf(call), ...done(call) })) });
      fromUser(calls.map(responseOf));
    },
    stop: () => send("AfterAgent", { prompt_response: said.join("\n") }),
    end: () => send("SessionEnd", { reason: "exit" }),
  };
}
