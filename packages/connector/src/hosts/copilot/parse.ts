import type { Env } from "@tracenote/state";
import type { HookInput, HostEvent, ParsedHook, Payload } from "../host.js";
import { asObject, asText, asTime, camelCase, decodeJson } from "../payload.js";
import { succeedsSilently } from "../result-hooks.js";
import { isCloudAgent } from "./cloud-agent.js";
import { transcriptOf } from "./places.js";
import { copilotRequest, splitExitCode } from "./tools.js";

const IGNORED = /^(?:userPromptTransformed|permissionRequest|notification|preMcpToolCall|postResult|prePRDescription)$/;

/** A field by its camelCase name, or the snake_case one that PascalCase events bring. */
function field(payload: Payload | undefined, name: string): unknown {
  return payload?.[name] ?? payload?.[name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)];
}

/** Up to 1.0.21: arguments as a JSON string, often no session id, and start and end on every turn. */
export function isOlderDialect(payload: Payload, env: Env): boolean {
  return (
    !asText(field(payload, "sessionId")) ||
    (typeof payload.toolArgs === "string" && /^\s*\{/.test(payload.toolArgs)) ||
    /^(?:0\.|1\.0\.(?:1?\d|2[01])(?!\d))/.test(env.COPILOT_CLI_BINARY_VERSION ?? "")
  );
}

export function parseCopilotHook({ event, payload, env, now }: HookInput): ParsedHook | undefined {
  const text = (name: string) => asText(field(payload, name));
  const older = isOlderDialect(payload, env);
  const timestamp = asTime(payload.timestamp);
  let name = camelCase(event);
  if (name === "stop") name = !text("stopReason") && (older || text("reason")) ? "sessionEnd" : "agentStop";

  const events = IGNORED.test(name) ? [] : eventsOf(name, payload, { at: timestamp ?? now, agent_id: text("agentId") });
  if (!events) return undefined;
  // Only versions that name themselves are known to obey a matcher.
  const [first] = events;
  if (first?.type === "tool_start" && !older && env.COPILOT_CLI_BINARY_VERSION)
    first.silent_success = succeedsSilently(first.request);

  // A subagent's own events carry its id as the session's.
  const isSubagent = text("sessionId") === text("agentId");
  const sessionId = (isSubagent && text("parentAgentId")) || text("sessionId");
  return {
    sessionId: sessionId ?? `copilot-${env.COPILOT_LOADER_PID || env.TRACENOTE_HOST_PID || process.ppid}`,
    idIsReused: !sessionId,
    perTurn: older,
    isLastChance: name === "sessionEnd" && isCloudAgent(env),
    cwd: text("cwd"),
    projectDir: env.COPILOT_PROJECT_DIR,
    transcript: text("transcriptPath") ?? (sessionId && transcriptOf(sessionId, env)),
    events,
    // All calls of one reply share a timestamp.
    batch: () => (older ? undefined : timestamp?.toString()),
  };
}

function eventsOf(name: string, payload: Payload, base: { at: number; agent_id?: string }): HostEvent[] | undefined {
  const text = (key: string) => asText(field(payload, key));
  const request = () =>
    copilotRequest(text("toolName") ?? "unknown", decodeJson(payload.toolArgs ?? payload.tool_input));
  switch (name) {
    case "sessionStart":
      return [{ type: "session_start", ...base, source: text("source"), prompt: text("initialPrompt") }];
    case "sessionEnd":
      return [{ type: "session_end", ...base, reason: text("reason") }];
    case "userPromptSubmitted":
    case "userPromptSubmit":
      return [{ type: "prompt", ...base, prompt: text("prompt") ?? "" }];
    case "preToolUse":
      return [{ type: "tool_start", ...base, request: request() }];
    case "postToolUse":
      return [{ type: "tool_end", ...base, request: request(), ...resultOf(payload) }];
    case "postToolUseFailure":
      return [
        {
          type: "tool_end",
          ...base,
          request: request(),
          status: "error",
          result_type: "failure",
          output: messageOf(payload.error),
        },
      ];
    case "agentStop":
      return [{ type: "turn_end", ...base }];
    case "subagentStart":
      return [{ type: "subagent_start", ...base, agent_type: text("agentType") ?? text("agentName") }];
    case "subagentStop":
      return [{ type: "subagent_end", ...base, answer: text("response") ?? text("lastAssistantMessage") }];
    case "preCompact":
      return [{ type: "compaction", ...base, trigger: text("trigger") }];
    case "errorOccurred": {
      const { name: errorName, stack } = asObject(payload.error) ?? {};
      const error = {
        error_type: asText(errorName) ?? "Error",
        message: messageOf(payload.error) ?? "The host gave no message.",
        stack_trace: asText(stack),
        recoverable: payload.recoverable === true,
      };
      return [{ type: "error", ...base, error }];
    }
    default:
      return undefined;
  }
}

function messageOf(error: unknown): string | undefined {
  return asText(error) ?? asText(asObject(error)?.message);
}

function resultOf(payload: Payload) {
  const raw = decodeJson(field(payload, "toolResult"));
  const result = asObject(raw);
  const result_type = asText(field(result, "resultType"));
  const text = asText(field(result, "textResultForLlm")) ?? messageOf(result?.error) ?? asText(raw);
  const { output, exit_code } = splitExitCode(asText(field(payload, "toolName")) ?? "", text);
  const failed = Boolean(exit_code) || /^(?:failure|failed|error|timeout)$/i.test(result_type ?? "");
  const status = /^(?:denied|rejected)$/i.test(result_type ?? "") ? "denied" : failed ? "error" : "ok";
  return { status, result_type, output, exit_code } as const;
}
