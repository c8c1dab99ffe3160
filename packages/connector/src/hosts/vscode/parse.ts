import type { HookInput, HostEvent, ParsedHook, Payload } from "../host.js";
import { asText, asTime, pascalCase } from "../payload.js";
import { vscodeRequest } from "./tools.js";

/** VS Code has its own name for the event that a hook was installed for, and has spelled this field in two ways. */
export function sentName(payload: Payload): string | undefined {
  return asText(payload.hook_event_name) ?? asText(payload.hookEventName);
}

export function eventName({ event, payload }: HookInput): string {
  return sentName(payload) ?? pascalCase(event);
}

/** VS Code's transcript is not read: its format is not documented. */
export function parseVscodeHook(input: HookInput): ParsedHook | undefined {
  const { payload, env, now } = input;
  const events = eventsOf(eventName(input), payload, asTime(payload.timestamp) ?? now);
  if (!events) return undefined;
  const sessionId = asText(payload.session_id) ?? asText(payload.sessionId);
  return {
    sessionId: sessionId ?? `vscode-${env.TRACENOTE_HOST_PID || process.ppid}`,
    idIsReused: !sessionId,
    cwd: asText(payload.cwd),
    events,
  };
}

/** There is no event for a failed tool, or for the end of a session. */
function eventsOf(name: string, payload: Payload, at: number): HostEvent[] | undefined {
  const base = { at, agent_id: asText(payload.agent_id) };
  const call = () => ({
    call_id: asText(payload.tool_use_id),
    request: vscodeRequest(asText(payload.tool_name) ?? "unknown", payload.tool_input),
  });
  switch (name) {
    case "SessionStart":
      return [{ type: "session_start", at, source: asText(payload.source) }];
    case "UserPromptSubmit":
      return [{ type: "prompt", ...base, prompt: asText(payload.prompt) ?? "" }];
    case "PreToolUse":
      return [{ type: "tool_start", ...base, ...call() }];
    case "PostToolUse":
      return [{ type: "tool_end", ...base, ...call(), status: "ok", output: payload.tool_response }];
    case "Stop":
      return [{ type: "turn_end", ...base }];
    case "SubagentStart":
      return [{ type: "subagent_start", ...base, agent_type: asText(payload.agent_type) }];
    case "SubagentStop":
      return [{ type: "subagent_end", ...base }];
    case "PreCompact":
      return [{ type: "compaction", ...base, trigger: asText(payload.trigger) }];
    default:
      return undefined;
  }
}
