import type { LlmCall } from "@tracenote/schema";
import type { HostEvent, Payload, TranscriptState } from "../host.js";
import { asCount, asObject, asObjects, asText, asTime, decodeJson } from "../payload.js";
import { providerOf } from "../provider-of.js";
import { copilotRequest, splitExitCode } from "./tools.js";

/** One row of `events.jsonl`. Subagents' rows are in the same file, marked with their id. */
export function readCopilotRow(line: Payload, state: TranscriptState): HostEvent[] {
  const data = asObject(line.data) ?? {};
  const at = asTime(line.timestamp);
  const row = asText(line.id);
  if (!at || !row) return [];
  const agent_id = asText(line.agentId);
  if (line.type === "user.message" && !agent_id) state.turn = asText(data.interactionId) ?? row;
  // Call ids come from the model's server, and some servers count from 1 again in a resumed session.
  if (line.type === "session.resume") state.run = row;
  const call_id = asText(data.toolCallId) && `${data.toolCallId}${state.run ? `@${state.run}` : ""}`;
  const base = { at, row, agent_id, turn_id: agent_id ? undefined : asText(state.turn) };
  const lastUsage = `usage ${agent_id ?? ""}`;

  switch (line.type) {
    case "user.message": {
      const automatic = /^(?:agent|system|skill|hook)/.test(asText(data.source) ?? "") || undefined;
      return [{ type: "prompt", ...base, prompt: asText(data.content) ?? "", automatic }];
    }
    case "session.usage_record": {
      const usage = asObject(data.usage) ?? {};
      state[lastUsage] = row;
      return [{ type: "llm_call", ...base, id: row, llm: llmOf(usage), duration_ms: asCount(usage.duration) }];
    }
    case "assistant.message": {
      // The reply follows its usage record. Versions that write no such record count only the output.
      const hasRecord = state[lastUsage] !== undefined;
      const id = asText(state[lastUsage]) ?? row;
      const llm = hasRecord ? {} : llmOf(data);
      const final = asObjects(data.toolRequests).length === 0;
      return [{ type: "llm_call", ...base, id, llm, answer: asText(data.content), final }];
    }
    case "assistant.turn_start":
    case "subagent.completed":
      delete state[lastUsage];
      return [];
    case "session.compaction_complete": {
      const usage = asObject(data.compactionTokensUsed);
      const events: HostEvent[] = [{ type: "compaction", ...base, trigger: asText(data.trigger) }];
      if (usage)
        events.push({ type: "llm_call", ...base, id: row, llm: llmOf(usage), duration_ms: asCount(usage.duration) });
      return events;
    }
    case "tool.execution_start": {
      const request = copilotRequest(asText(data.toolName) ?? "unknown", decodeJson(data.arguments));
      return [{ type: "tool_start", ...base, call_id, request }];
    }
    case "tool.execution_complete":
      return [{ type: "tool_end", ...base, call_id, ...outcomeOf(data) }];
    case "subagent.started":
      return [
        { type: "subagent_start", ...base, call_id, agent_type: asText(data.agentType) ?? asText(data.agentName) },
      ];
    case "session.error": {
      const error = {
        error_type: "Error",
        message: asText(data.message) ?? "",
        stack_trace: asText(data.stack),
        recoverable: false,
      };
      return [{ type: "error", ...base, error }];
    }
    case "abort":
      return [{ type: "interrupt", ...base }];
    default:
      return [];
  }
}

/** Copilot's input count already includes the cache. */
function llmOf(usage: Payload): Partial<LlmCall> {
  const model = asText(usage.model) ?? "unknown";
  const duration = asCount(usage.duration);
  return {
    provider: providerOf(model) ?? asText(usage.providerType),
    model,
    prompt_tokens: asCount(usage.inputTokens),
    completion_tokens: asCount(usage.outputTokens),
    cached_tokens: asCount(usage.cacheReadTokens),
    cache_write_tokens: asCount(usage.cacheWriteTokens),
    reasoning_tokens: asCount(usage.reasoningTokens),
    latency_ns: duration === undefined ? undefined : duration * 1e6,
    time_to_first_chunk_ms: asCount(usage.timeToFirstTokenMs),
  };
}

function outcomeOf(data: Payload) {
  const error = asObject(data.error);
  if (data.success === false) {
    const status = /^(?:denied|rejected)$/.test(asText(error?.code) ?? "") ? "denied" : "error";
    return { status, output: asText(error?.message) } as const;
  }
  const shell = asObject(data.shellExecution);
  const result = splitExitCode(shell ? "shell" : "", asText(asObject(data.result)?.content));
  const exit_code = result.exit_code ?? asCount(shell?.exitCode);
  return { status: exit_code ? "error" : "ok", output: result.output, exit_code } as const;
}
