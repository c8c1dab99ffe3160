import { readCache } from "@tracenote/state";
import type { HostEvent, Payload, TranscriptFile, TranscriptState } from "../host.js";
import { asCount, asObject, asObjects, asText, asTime, blockText } from "../payload.js";
import { claudeRequest, failureOf, isAutomatic } from "./tools.js";

interface Base {
  at: number;
  row: string;
  agent_id?: string;
  turn_id?: string;
}

export function readClaudeRow(line: Payload, state: TranscriptState, file: TranscriptFile): HostEvent[] {
  const at = asTime(line.timestamp) ?? asCount(state.at);
  if (!at) return [];
  state.at = Math.max(at, asCount(state.at) ?? 0);
  if (line.type === "api-request") state.asked = at;
  if (line.type === "cost-state") return file.agentId ? [] : [usageTotal(line, at)];

  const row = asText(line.uuid);
  if (!row) return [];
  // A fork starts with a copy of its parent's rows, which the parent has already counted.
  const origin = asText(line.requestSessionId) ?? asText(asObject(line.forkedFrom)?.sessionId);
  if (origin && origin !== file.sessionId && !file.agentId) return [{ type: "inherited", at, row, from: origin }];

  const agent_id = file.agentId ?? (line.isSidechain === true ? (asText(line.agentId) ?? "sidechain") : undefined);
  if (line.type === "user") {
    state.turn = asText(line.promptId) ?? (promptOf(line) ? row : state.turn);
    state.asked = at;
  }
  const base = { at, row, agent_id, turn_id: asText(state.turn) };
  if (line.type === "user") return [...launch(state, file, base), ...userEvents(line, base)];
  if (line.type === "assistant") return assistantEvents(line, base, asCount(state.asked));
  if (line.subtype !== "compact_boundary") return [];
  return [{ type: "compaction", ...base, trigger: asText(asObject(line.compactMetadata)?.trigger) }];
}

/** The file beside a subagent's transcript names the call that started it. */
function launch(state: TranscriptState, file: TranscriptFile, base: Base): HostEvent[] {
  if (!file.agentId || state.launched) return [];
  const meta = asObject(readCache(file.path.replace(/\.jsonl$/, ".meta.json")));
  state.launched = meta !== undefined;
  return [{ type: "subagent_start", ...base, call_id: asText(meta?.toolUseId), agent_type: asText(meta?.agentType) }];
}

function promptOf(line: Payload): string | undefined {
  const content = asObject(line.message)?.content;
  if (line.isMeta || line.isCompactSummary || asObjects(content).some(({ type }) => type === "tool_result"))
    return undefined;
  const text = blockText(content);
  if (!text || /^(?:<local-command-|<command-name>|<bash-(?:input|stdout)>|\[Request interrupted)/.test(text))
    return undefined;
  if (!text.startsWith("<command-message>")) return text;
  const tag = (name: string) => text.split(`<${name}>`)[1]?.split(`</${name}>`)[0] ?? "";
  return `${tag("command-name")} ${tag("command-args")}`.trim();
}

function userEvents(line: Payload, base: Base): HostEvent[] {
  const prompt = promptOf(line);
  if (prompt) return [{ type: "prompt", ...base, prompt, automatic: isAutomatic(prompt) }];
  const content = asObject(line.message)?.content;
  if (blockText(content)?.startsWith("[Request interrupted")) return [{ type: "interrupt", ...base }];

  return asObjects(content).flatMap((block): HostEvent[] => {
    if (block.type !== "tool_result") return [];
    const call = { type: "tool_end", ...base, call_id: asText(block.tool_use_id) } as const;
    const text = blockText(block.content);
    if (!block.is_error)
      return [{ ...call, status: "ok", output: text, launched: asText(asObject(line.toolUseResult)?.agentId) }];
    // The same field also marks a call that could never run, such as "target_unavailable" for an unknown tool.
    if (/stop|interrupt|cancel|abort/.test(asText(line.toolCallEnded) ?? "")) return [{ ...call, status: "cancelled" }];
    const isDenied = line.toolDenialKind !== undefined || /^(?:PreToolUse:|The user doesn't want)/.test(text ?? "");
    return [{ ...call, status: isDenied ? "denied" : "error", ...failureOf(text) }];
  });
}

/** There is one row for each content block, each with the whole call's usage. */
function assistantEvents(line: Payload, base: Base, asked: number | undefined): HostEvent[] {
  const message = asObject(line.message) ?? {};
  const model = asText(message.model) ?? "unknown";
  const answer = blockText(message.content);
  if (model === "<synthetic>") {
    const error = { error_type: "Error", message: answer ?? "", recoverable: false };
    return line.isApiErrorMessage ? [{ type: "error", ...base, error }] : [];
  }

  const usage = asObject(message.usage) ?? {};
  const calls = asObjects(message.content).filter(({ type }) => type === "tool_use");
  const llm = {
    ...tokens(
      model,
      usage.input_tokens,
      usage.cache_read_input_tokens,
      usage.cache_creation_input_tokens,
      usage.output_tokens,
    ),
    reasoning_tokens: asCount(asObject(usage.output_tokens_details)?.thinking_tokens) || undefined,
  };
  const duration_ms = asked === undefined ? undefined : Math.max(0, base.at - asked);
  const final = calls.length === 0 && message.stop_reason !== "tool_use";
  return [
    { type: "llm_call", ...base, id: asText(message.id) ?? base.row, llm, duration_ms, answer, final },
    ...calls.map(
      ({ id, name, input }): HostEvent => ({
        type: "tool_start",
        ...base,
        call_id: asText(id),
        request: claudeRequest(name, input),
      }),
    ),
  ];
}

function usageTotal(line: Payload, at: number): HostEvent {
  const models = Object.entries(asObject(line.modelUsage) ?? {}).map(([name, value]) => {
    const usage = asObject(value) ?? {};
    const model = name.replace(/\[\w+\]$/, "");
    return tokens(
      model,
      usage.inputTokens,
      usage.cacheReadInputTokens,
      usage.cacheCreationInputTokens,
      usage.outputTokens,
    );
  });
  return { type: "usage_total", at, row: `cost-state ${at} ${asCount(line.totalAPIDuration)}`, models };
}

/** Anthropic's input count leaves the cache out. */
function tokens(model: string, ...counts: [input: unknown, cacheRead: unknown, cacheWrite: unknown, output: unknown]) {
  const [input, cached_tokens, cache_write_tokens, completion_tokens] = counts.map(asCount);
  const prompt_tokens = input === undefined ? undefined : input + (cached_tokens ?? 0) + (cache_write_tokens ?? 0);
  return { provider: "anthropic", model, prompt_tokens, completion_tokens, cached_tokens, cache_write_tokens };
}
