import type { HookInput, HostEvent, ParsedHook, Payload } from "../host.js";
import { asObject, asText, pascalCase } from "../payload.js";
import { succeedsSilently } from "../result-hooks.js";
import { sharesReply } from "./batch.js";
import { claudeRequest, failureOf, isAutomatic, outputOf } from "./tools.js";

const IGNORED =
  /^(?:Setup|UserPromptExpansion|PermissionRequest|Notification|PostCompact|(?:Pre|Post)ModelSwitch|TeammateIdle|Task\w+|Elicitation\w*|ConfigChange|Worktree\w+|InstructionsLoaded|CwdChanged|FileChanged|DirectoryAdded|MessageDisplay|PreSkillShellCommand)$/;

export function parseClaudeHook({ event, payload, env, now }: HookInput): ParsedHook | undefined {
  const name = pascalCase(event);
  const events = IGNORED.test(name) ? [] : eventsOf(name, payload, now);
  if (!events) return undefined;
  // Only versions that name their process are known to write every result to the transcript.
  const [first] = events;
  if (first?.type === "tool_start" && env.CLAUDE_PID) first.silent_success = succeedsSilently(first.request);
  const sessionId = asText(payload.session_id) ?? asText(env.CLAUDE_CODE_SESSION_ID);
  if (!sessionId) throw new Error("The payload has no session_id.");
  return {
    sessionId,
    cwd: asText(payload.cwd),
    projectDir: env.CLAUDE_PROJECT_DIR,
    transcript: asText(payload.transcript_path),
    events,
    batch: () => asText(payload.tool_use_id),
    isInBatch: (callId) => sharesReply(payload, callId),
  };
}

function eventsOf(name: string, payload: Payload, at: number): HostEvent[] | undefined {
  const base = { at, agent_id: asText(payload.agent_id), turn_id: asText(payload.prompt_id) };
  const call = () => ({
    ...base,
    call_id: asText(payload.tool_use_id),
    request: claudeRequest(payload.tool_name, payload.tool_input),
  });
  const answer = asText(payload.last_assistant_message);
  switch (name) {
    case "SessionStart":
      return [{ type: "session_start", ...base, source: asText(payload.source) }];
    case "SessionEnd":
      return [{ type: "session_end", ...base, reason: asText(payload.reason) }];
    case "UserPromptSubmit":
    case "UserPromptSubmitted": {
      const prompt = asText(payload.prompt) ?? "";
      return [{ type: "prompt", ...base, prompt, automatic: isAutomatic(prompt) }];
    }
    case "PreToolUse":
      return [{ type: "tool_start", ...call() }];
    case "PostToolUse": {
      const about = call();
      const response = asObject(payload.tool_response);
      const status = response?.interrupted === true ? "cancelled" : "ok";
      const launched = about.request.kind === "agent" ? asText(response?.agentId) : undefined;
      return [{ type: "tool_end", ...about, status, launched, output: outputOf(about.request, payload.tool_response) }];
    }
    case "PostToolUseFailure": {
      const status = payload.is_interrupt === true ? "cancelled" : "error";
      return [{ type: "tool_end", ...call(), status, ...failureOf(asText(payload.error)) }];
    }
    case "PermissionDenied":
      return [{ type: "tool_end", ...call(), status: "denied", output: asText(payload.reason) }];
    case "PostToolBatch":
      return [{ type: "batch_end", ...base }];
    case "Stop":
      return [{ type: "turn_end", ...base, answer }];
    case "StopFailure": {
      const kind = asText(payload.error);
      const message = answer ?? asText(payload.error_details) ?? kind ?? "The host gave no message.";
      const error_type = kind && kind !== "unknown" ? kind : "Error";
      return [{ type: "error", ...base, error: { error_type, message, recoverable: false } }];
    }
    case "Interrupt":
      return [{ type: "interrupt", ...base }];
    case "SubagentStart":
      return [{ type: "subagent_start", ...base, agent_type: asText(payload.agent_type) }];
    case "SubagentStop":
      // With an empty type it is the host's own helper, such as the one that compacts.
      return payload.agent_type === "" ? [] : [{ type: "subagent_end", ...base, answer }];
    case "PreCompact":
      return [{ type: "compaction", ...base, trigger: asText(payload.trigger) }];
    default:
      return undefined;
  }
}
