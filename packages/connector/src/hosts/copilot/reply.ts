import type { HookInput, Reply, Verdict } from "../host.js";
import { isOlderDialect } from "./parse.js";

export function copilotReply({ context, notice, decision }: Verdict, { event, payload, env }: HookInput): Reply {
  const answer = {
    additionalContext: context,
    permissionDecision: decision?.decision,
    permissionDecisionReason: decision?.reason,
  };
  // The nested form is read only under this one name, and does no harm beside the flat one.
  const nested = event === "PreToolUse" ? { hookSpecificOutput: { hookEventName: event, ...answer } } : {};
  const result = context || decision ? `${JSON.stringify({ ...answer, ...nested })}\n` : "";
  if (!notice) return { stdout: result };
  // The older dialect has no progress line, and would lose a deny that came after one.
  if (isOlderDialect(payload, env)) return { stdout: result, stderr: `${notice}\n` };
  return { stdout: `${JSON.stringify({ type: "progress", message: notice })}\n${result}` };
}
