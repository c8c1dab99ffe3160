import type { LlmCall } from "@tracenote/schema";
import type { HostEvent, Payload, ToolRequest, TranscriptFile, TranscriptState } from "../host.js";
import { asCount, asObject, asObjects, asText, asTime } from "../payload.js";
import { ownText } from "./own-text.js";
import { geminiRequest, resultOf } from "./tools.js";

interface Base {
  at: number;
  row: string;
  agent_id?: string;
}

/** What Gemini itself says in the user's name. */
const NOT_A_PROMPT =
  /^(?:<session_context>|<state_snapshot>|System: |Please continue\.$|Here is (?:the user's editor|a summary of changes in the user's editor) context|This is the Gemini CLI\. )/;
const REFUSED =
  /^(?:Tool execution blocked|Tool execution (?:for .{0,100})?denied|Agent execution stopped by hook|\[Operation Cancelled\] Reason: User denied)/;

/** A message is written again, whole, each time it changes. `$set` and `$patch` rows only rearrange what is known. */
export function readGeminiRow(line: Payload, state: TranscriptState, file: TranscriptFile): HostEvent[] {
  if (!Array.isArray(line.messages)) return messageEvents(line, state, file);
  // Older versions keep the session in one document. Of the messages already read, only the last can have changed.
  const messages = asObjects(line.messages);
  const from = Math.min(asCount(state.messages) ?? 0, messages.length);
  state.messages = messages.length;
  return messages.slice(Math.max(0, from - 1)).flatMap((message) => messageEvents(message, state, file));
}

function messageEvents(line: Payload, state: TranscriptState, file: TranscriptFile): HostEvent[] {
  const at = asTime(line.timestamp);
  const row = asText(line.id);
  if (!at || !row) return [];
  const base = { at, row, agent_id: file.agentId };
  const parts = asObjects(line.content).filter(({ thought }) => !thought);
  const text = asText(line.content) ?? parts.map((part) => asText(part.text) ?? "").join("");

  switch (line.type) {
    case "user": {
      state.asked = at;
      const prompt = ownText(text);
      const isResult = parts.some(({ functionResponse }) => functionResponse);
      return !prompt || isResult || NOT_A_PROMPT.test(prompt) ? [] : [{ type: "prompt", ...base, prompt }];
    }
    case "gemini": {
      const calls = asObjects(line.toolCalls);
      const asked = asCount(state.asked);
      const duration_ms = asked !== undefined && asked <= at ? at - asked : undefined;
      const reply = { id: row, llm: llmOf(line), duration_ms, answer: asText(text), final: calls.length === 0 };
      // With no model, it is a message that Gemini made up to keep its history in order.
      const replies: HostEvent[] = line.model || line.tokens ? [{ type: "llm_call", ...base, ...reply }] : [];
      return [...replies, ...calls.flatMap((call) => callEvents(call, base))];
    }
    case "error":
      return text
        ? [{ type: "error", ...base, error: { error_type: "Error", message: text, recoverable: false } }]
        : [];
    case "info":
      return text === "Request cancelled." ? [{ type: "interrupt", ...base }] : [];
    default:
      return [];
  }
}

/** Google counts thoughts beside the output, and the results of its own tools beside the input. */
function llmOf(line: Payload): Partial<LlmCall> {
  const { input, output, cached, thoughts, tool } = asObject(line.tokens) ?? {};
  const sum = (main: unknown, more: unknown) => {
    const count = asCount(main);
    return count === undefined ? undefined : asCount(count + (asCount(more) ?? 0));
  };
  return {
    provider: "google",
    model: asText(line.model),
    prompt_tokens: sum(input, tool),
    completion_tokens: sum(output, thoughts),
    cached_tokens: asCount(cached),
    reasoning_tokens: asCount(thoughts),
  };
}

function callEvents(call: Payload, base: Base): HostEvent[] {
  const call_id = asText(call.id);
  const request = geminiRequest(call.name, call.args);
  const start: HostEvent = { type: "tool_start", ...base, call_id, request };
  if (call.status !== "success" && call.status !== "error" && call.status !== "cancelled") return [start];
  const at = asTime(call.timestamp) ?? base.at;
  return [
    start,
    { type: "tool_end", ...base, at, call_id, launched: asText(call.agentId), ...outcomeOf(call, request) },
  ];
}

function outcomeOf(call: Payload, request: ToolRequest) {
  const responses = asObjects(call.result).flatMap(({ functionResponse }) => asObjects([functionResponse]));
  const response = asObject((responses.find(({ id }) => id === call.id) ?? responses[0])?.response);
  if (call.status === "success") {
    const result = resultOf(request, ownText(asText(response?.output) ?? ""));
    return { status: result.exit_code ? "error" : "ok", ...result } as const;
  }
  const output = ownText(asText(response?.error) ?? "");
  return { status: REFUSED.test(output) ? "denied" : call.status === "error" ? "error" : "cancelled", output } as const;
}
