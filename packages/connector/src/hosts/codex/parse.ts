import type { HookInput, HostEvent, ParsedHook, Payload } from "../host.js";
import { asObject, asText, blockText, pascalCase, sessionIdOf } from "../payload.js";
import { findLastRow } from "../transcript-tail.js";
import { codexRequest, splitResult } from "./tools.js";

export function parseCodexHook({ event, payload, now }: HookInput): ParsedHook | undefined {
  const events = eventsOf(pascalCase(event), payload, now);
  if (!events) return undefined;
  const transcript = asText(payload.transcript_path);
  return {
    sessionId: sessionIdOf(payload),
    // A patch that is applied from a shell command has that command's folder.
    cwd: asText(payload.workspace_cwd) ?? asText(payload.cwd),
    projectDir: asText(payload.workspace_cwd) && asText(payload.cwd),
    // A subagent's events name its own transcript.
    transcript: payload.agent_id ? undefined : transcript,
    events,
    batch: () => transcript && batchOf(transcript),
  };
}

/** Tokens are counted once all the calls of a reply have their results, so the last count marks where this reply began. */
function batchOf(transcript: string): string | undefined {
  const typeOf = (row: Payload | undefined) => asText(asObject(row?.payload)?.type) ?? "";
  const mark = findLastRow(transcript, (row) => /^(?:token_count|task_started|task_complete)$/.test(typeOf(row)));
  // A transcript that ends with a finished turn has not caught up with this one.
  return typeOf(mark) === "task_complete" ? undefined : asText(mark?.timestamp);
}

function eventsOf(name: string, payload: Payload, at: number): HostEvent[] | undefined {
  const base = { at, agent_id: asText(payload.agent_id), turn_id: asText(payload.turn_id) };
  const text = (key: string) => asText(payload[key]);
  const call = () => ({ call_id: text("tool_use_id"), request: codexRequest(payload.tool_name, payload.tool_input) });
  switch (name) {
    case "PreToolUse":
      return [{ type: "tool_start", ...base, ...call() }];
    case "PostToolUse": {
      // A failed command looks the same as any other here; its exit code is in the transcript.
      const { tool_name, tool_response: response } = payload;
      const output =
        tool_name === "apply_patch"
          ? splitResult(asText(response)).output
          : (blockText(asObject(response)?.content) ?? response);
      return [{ type: "tool_end", ...base, ...call(), status: asObject(response)?.isError ? "error" : "ok", output }];
    }
    case "UserPromptSubmit":
      return [{ type: "prompt", ...base, prompt: text("prompt") ?? "" }];
    case "Stop":
      return [{ type: "turn_end", ...base, answer: text("last_assistant_message") }];
    case "Interrupt":
      return [{ type: "interrupt", ...base }];
    case "SessionStart":
      return [{ type: "session_start", ...base, source: text("source") }];
    case "SessionEnd":
      return [{ type: "session_end", ...base, reason: text("reason") }];
    case "SubagentStart":
      return [{ type: "subagent_start", ...base, agent_type: text("agent_type"), transcript: text("transcript_path") }];
    case "SubagentStop":
      return [{ type: "subagent_end", ...base, answer: text("last_assistant_message") }];
    case "PreCompact":
      return [{ type: "compaction", ...base, trigger: text("trigger") }];
    case "PermissionRequest":
    case "PostCompact":
      return [];
    default:
      return undefined;
  }
}
