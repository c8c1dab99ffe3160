import { randomUUID } from "node:crypto";
import { join } from "node:path";

export function copilot({ id, home, cwd, now, iso, hook, row }) {
  const send = (event, fields) => hook(event, { sessionId: id, timestamp: now(), cwd, ...fields });
  const write = (type, data) => row({ type, data, id: randomUUID(), timestamp: iso() });
  const model = "gpt-5.4";
  const total = { inputTokens: 0, outputTokens: 0, cacheReadTokens: 0, cacheWriteTokens: 0 };
  let count = 0;
  let batchTime;
  function toolOf({ command, file, from, to, content }) {
    if (command) return { toolName: "bash", toolArgs: { command } };
    const path = join(cwd, file);
    return from
      ? { toolName: "edit", toolArgs: { path, old_str: from, new_str: to } }
      : { toolName: "create", toolArgs: { path, file_text: content } };
  }

  return {
    path: join(home, ".copilot/session-state", id, "events.jsonl"),
    hear(stdout, event) {
      const lines = stdout
        .split("\n")
        .filter(Boolean)
        .map((line) => JSON.parse(line));
      const { additionalContext, permissionDecision, permissionDecisionReason } = lines.find(({ type }) => !type) ?? {};
      return {
        notice: lines.find(({ type }) => type === "progress")?.message,
        context: event === "agentStop" ? undefined : additionalContext,
        [permissionDecision === "ask" ? "asked" : "denied"]: permissionDecision && permissionDecisionReason,
      };
    },
    start() {
      write("session.start", { sessionId: id, context: { cwd, gitRoot: cwd, branch: "main" } });
      send("sessionStart", { source: "new" });
    },
    prompt(prompt) {
      send("userPromptSubmitted", { prompt });
      write("user.message", { content: prompt, interactionId: randomUUID() });
    },
    reply({ text, calls, input, cached, output }) {
      const usage = { inputTokens: input + cached, outputTokens: output, cacheReadTokens: cached, cacheWriteTokens: 0 };
      for (const key in usage) total[key] += usage[key];
      count++;
      write("assistant.turn_start", {});
      write("session.usage_record", { usage: { model, ...usage, duration: 5 } });
      const toolRequests = calls.map((call) => ({
        toolCallId: call.id,
        name: toolOf(call).toolName,
        arguments: toolOf(call).toolArgs,
      }));
      write("assistant.message", { content: text, model, toolRequests });
      for (const { toolCallId, name, arguments: args } of toolRequests)
        write("tool.execution_start", { toolCallId, toolName: name, arguments: args });
      batchTime = now();
    },
    beforeTool: (call) => send("preToolUse", { ...toolOf(call), timestamp: batchTime }),
    afterTool(call) {
      const { id: toolCallId, denied, command, output, exitCode = 0 } = call;
      if (denied)
        return write("tool.execution_complete", {
          toolCallId,
          success: false,
          error: { code: "denied", message: denied },
        });
      const content = command ? `${output}\n<shellId: 0 completed with exit code ${exitCode}>` : output;
      send("postToolUse", { ...toolOf(call), toolResult: { resultType: "success", textResultForLlm: content } });
      const result = { content, detailedContent: content };
      write("tool.execution_complete", { toolCallId, success: true, result, shellExecution: command && { exitCode } });
    },
    stop: () => send("agentStop", { stopReason: "end_turn" }),
    end() {
      send("sessionEnd", { reason: "complete" });
      write("session.shutdown", { modelMetrics: { [model]: { requests: { count, cost: 0 }, usage: total } } });
    },
  };
}
