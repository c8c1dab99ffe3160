import type { LlmCall } from "@tracenote/schema";
import type { HostEvent, Payload, TranscriptFile, TranscriptState } from "../host.js";
import { asCount, asObject, asText, asTime, blockText } from "../payload.js";
import { providerOf } from "../provider-of.js";
import { callEvent, itemEvents, type RowBase, resultEvent } from "./transcript-tools.js";

/** Rows that are copied from another thread are written in one burst. */
const BURST_MS = 1000;

/** One row of a rollout. Older versions write no items and no usage records, only the events that repeat them. */
export function readCodexRow(line: Payload, state: TranscriptState, file: TranscriptFile): HostEvent[] {
  const at = asTime(line.timestamp);
  const data = asObject(line.payload);
  if (!at || !data) return [];
  state.rows = (asCount(state.rows) ?? 0) + 1;
  const thread = file.agentId ?? file.sessionId;
  const type = line.type === "event_msg" || line.type === "response_item" ? data.type : line.type;
  if (isInherited(type, data, at, thread, state)) {
    if (type === "token_count") isNewCount(data, state);
    return [];
  }

  if (type === "task_started" || type === "turn_context") state.turn = asText(data.turn_id);
  const base = { at, row: `${thread.slice(-8)} ${state.rows}`, agent_id: file.agentId, turn_id: asText(state.turn) };
  const item = (type === "item_completed" && asObject(data.item)) || {};
  switch (item.type ?? type) {
    case "task_started":
      state.reply = undefined;
      return [];
    case "turn_context":
      state.model = asText(data.model)?.slice(0, 200);
      return [];
    case "UserMessage":
    case "user_message":
      state.asked = at;
      return [{ type: "prompt", ...base, prompt: blockText(item.content ?? data.message) ?? "" }];
    case "message":
      return data.role === "assistant" ? [reply(base, state, { answer: blockText(data.content), final: true })] : [];
    case "function_call":
    case "custom_tool_call":
      return [reply(base, state, { final: false }), callEvent(data, base)];
    case "function_call_output":
    case "custom_tool_call_output":
      state.asked = at;
      return [resultEvent(data, base)];
    case "token_usage_record":
      state.hasRecords = true;
      return [usage(base, state, data.usage, asText(data.model))];
    case "token_count":
      if (state.hasRecords || !isNewCount(data, state)) return [];
      return [usage(base, state, asObject(data.info)?.last_token_usage)];
    case "compacted":
      return [{ type: "compaction", ...base }];
    case "turn_aborted":
      return [{ type: "interrupt", ...base }];
    case "task_complete":
      return [endOfTurn(data, base)];
    default:
      return itemEvents(item, base, asTime(data.started_at_ms));
  }
}

/** A fork or a subagent can start with a copy of its parent's rows, led by the parent's own `session_meta`. */
function isInherited(type: unknown, data: Payload, at: number, thread: string, state: TranscriptState): boolean {
  // Ids sort by time, so a turn of the thread's own has a higher one than the thread.
  const isOwnTurn = type === "task_started" && (asText(data.turn_id) ?? "") > thread;
  const copiedAt = asCount(state.copiedAt);
  const isCopy =
    type === "session_meta"
      ? state.rows !== 1 && data.id !== thread
      : copiedAt !== undefined && at - copiedAt < BURST_MS && !isOwnTurn;
  state.copiedAt = isCopy ? at : undefined;
  return isCopy;
}

/** `token_count` is written again whenever a rate limit changes, with the same totals. */
function isNewCount({ info }: Payload, state: TranscriptState): boolean {
  const total = asCount(asObject(asObject(info)?.total_token_usage)?.total_tokens);
  if (!total || total === state.total) return false;
  state.total = total;
  return true;
}

/** A reply's rows come before its usage and do not name it, so it takes the name of its first row. */
function reply(
  base: RowBase,
  state: TranscriptState,
  more: { answer?: string; final?: boolean; llm?: Partial<LlmCall> },
): HostEvent {
  const asked = asCount(state.asked);
  // A `token_count` comes only after the reply's tools have run, so it says nothing of how long the call took.
  const isTimed = asked !== undefined && (!more.llm || state.hasRecords);
  const model = asText(state.model);
  state.reply ??= base.row;
  return {
    type: "llm_call",
    ...base,
    id: String(state.reply),
    llm: { provider: model && (providerOf(model) ?? "openai"), model },
    duration_ms: isTimed ? Math.max(0, base.at - asked) : undefined,
    ...more,
  };
}

/** The input count includes the cache, and the output count includes reasoning. */
function usage(base: RowBase, state: TranscriptState, counts: unknown, model = asText(state.model)): HostEvent {
  const tokens = asObject(counts) ?? {};
  const event = reply(base, state, {
    llm: {
      provider: providerOf(model ?? "") ?? "openai",
      model,
      prompt_tokens: asCount(tokens.input_tokens),
      completion_tokens: asCount(tokens.output_tokens),
      cached_tokens: asCount(tokens.cached_input_tokens),
      cache_write_tokens: asCount(tokens.cache_write_input_tokens),
      reasoning_tokens: asCount(tokens.reasoning_output_tokens),
    },
  });
  state.reply = undefined;
  return event;
}

/** A turn that fails fires no hook; this row is the only word of it. */
function endOfTurn(data: Payload, base: RowBase): HostEvent {
  const message = asText(asObject(data.error)?.message);
  if (message) return { type: "error", ...base, error: { error_type: "Error", message, recoverable: false } };
  return { type: base.agent_id ? "subagent_end" : "turn_end", ...base, answer: asText(data.last_agent_message) };
}
