import type { HookInput, Reply, Verdict } from "../host.js";
import { nestedReply } from "../nested-reply.js";
import { pascalCase } from "../payload.js";

// Context on `Stop` would make the model answer again.
const TAKES_CONTEXT = /^(?:SessionStart|UserPromptSubmit|PreToolUse|PostToolUse|PostToolUseFailure)$/;

export function claudeReply(verdict: Verdict, { event }: HookInput): Reply {
  const name = pascalCase(event);
  return nestedReply(name, TAKES_CONTEXT.test(name) ? verdict : { ...verdict, context: undefined });
}
