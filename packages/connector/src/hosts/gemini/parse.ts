import type { HookInput, HostEvent, ParsedHook, Payload } from "../host.js";
import { asObject, asText, asTime, blockText, pascalCase, sessionIdOf } from "../payload.js";
import { batchOf } from "./batch.js";
import { ownText } from "./own-text.js";
import { geminiRequest, resultOf } from "./tools.js";

export function parseGeminiHook({ event, payload, now }: HookInput): ParsedHook | undefined {
  const events = eventsOf(pascalCase(event), payload, asTime(payload.timestamp) ?? now);
  if (!events) return undefined;
  const sessionId = sessionIdOf(payload);
  const path = asText(payload.transcript_path);
  return {
    sessionId,
    cwd: asText(payload.cwd),
    transcript: path,
    events,
    batch: () => path && batchOf({ path, sessionId }, payload),
  };
}

/** No payload has a call id, a turn id or a word of the subagent that it comes from. */
function eventsOf(name: string, payload: Payload, at: number): HostEvent[] | undefined {
  switch (name) {
    case "SessionStart":
      return [{ type: "session_start", at, source: asText(payload.source) }];
    case "SessionEnd":
      return [{ type: "session_end", at, reason: asText(payload.reason) }];
    case "BeforeAgent":
      return [{ type: "prompt", at, prompt: ownText(asText(payload.prompt) ?? "") }];
    case "AfterAgent": {
      const answer = asText(payload.prompt_response);
      return [{ type: "turn_end", at, answer: answer === "[no response text]" ? undefined : answer, whole_turn: true }];
    }
    case "BeforeTool":
      return [{ type: "tool_start", at, request: geminiRequest(payload.tool_name, payload.tool_input) }];
    case "AfterTool": {
      const request = geminiRequest(payload.tool_name, payload.tool_input);
      const { llmContent, error } = asObject(payload.tool_response) ?? {};
      const { output, exit_code } = resultOf(request, blockText(llmContent));
      const status = error || exit_code ? "error" : "ok";
      return [{ type: "tool_end", at, request, status, exit_code, output: asText(asObject(error)?.message) ?? output }];
    }
    case "PreCompress":
      // As "auto" it fires before every model call, whether or not anything is compressed.
      return payload.trigger === "manual" ? [{ type: "compaction", at, trigger: "manual" }] : [];
    case "BeforeModel":
    case "AfterModel":
    case "BeforeToolSelection":
    case "Notification":
      return [];
    default:
      return undefined;
  }
}
