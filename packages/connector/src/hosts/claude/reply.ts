import type { HookInput, Reply, Verdict } from "../host.js";
import { pascalCase } from "../payload.js";

// Context on `Stop` would make the model answer again.
const TAKES_CONTEXT = /^(?:SessionStart|UserPromptSubmit|PreToolUse|PostToolUse|PostToolUseFailure)$/;

export function claudeReply({ context, notice, decision }: Verdict, { event }: HookInput): Reply {
  const hookEventName = pascalCase(event);
  const additionalContext = TAKES_CONTEXT.test(hookEventName) ? context : undefined;
  const hookSpecificOutput =
    additionalContext || decision
      ? {
          hookEventName,
          additionalContext,
          permissionDecision: decision?.decision,
          permissionDecisionReason: decision?.reason,
        }
      : undefined;
  return {
    stdout: hookSpecificOutput || notice ? `${JSON.stringify({ systemMessage: notice, hookSpecificOutput })}\n` : "",
  };
}
