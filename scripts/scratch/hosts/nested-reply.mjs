/** What Claude Code and Codex take from a reply in their form. */
export function hearNested(stdout, event) {
  const { systemMessage, hookSpecificOutput: own } = JSON.parse(stdout || "{}");
  if (own?.hookEventName !== event) return { notice: systemMessage };
  const reasonTo = (decision) => (own.permissionDecision === decision ? own.permissionDecisionReason : undefined);
  return { notice: systemMessage, context: own.additionalContext, denied: reasonTo("deny"), asked: reasonTo("ask") };
}
