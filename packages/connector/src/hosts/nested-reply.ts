import type { Reply, Verdict } from "./host.js";

/** The reply that Claude Code, Codex and VS Code share. It has no other key: Codex drops a reply with one it does not know. */
export function nestedReply(hookEventName: string, { context, notice, decision }: Verdict): Reply {
  const hookSpecificOutput =
    context || decision
      ? {
          hookEventName,
          additionalContext: context,
          permissionDecision: decision?.decision,
          permissionDecisionReason: decision?.reason,
        }
      : undefined;
  return {
    stdout: hookSpecificOutput || notice ? `${JSON.stringify({ systemMessage: notice, hookSpecificOutput })}\n` : "",
  };
}
