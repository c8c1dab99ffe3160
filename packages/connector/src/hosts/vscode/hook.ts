import { hasCopilotHooks } from "../copilot/places.js";
import type { HookHost, HookInput, Payload, Verdict } from "../host.js";
import { nestedReply } from "../nested-reply.js";
import { eventName, parseVscodeHook, sentName } from "./parse.js";

/** What no CLI sends beside a time in text. */
const matchesPayload = (payload: Payload) =>
  typeof payload.timestamp === "string" && ("hookEventName" in payload || "tool_use_id" in payload);

/** VS Code runs the hooks that were installed for Copilot CLI and for Claude Code. */
function borrowsHook(other: HookHost, { event, payload, env }: Omit<HookInput, "now">): boolean {
  const name = sentName(payload);
  if (env.COPILOT_CLI || env.GEMINI_SESSION_ID || typeof payload.timestamp !== "string" || !name) return false;
  if (other.name === "claude") return !other.matchesEnv(env) && !("prompt_id" in payload);
  // Copilot CLI sends a payload like this one only to a hook that was installed under that very name.
  return other.name === "copilot" && (name !== event || matchesPayload(payload));
}

function takesContext(_: Verdict, input: HookInput): boolean {
  return /^(?:SessionStart|PreToolUse|PostToolUse)$/.test(eventName(input));
}

/** VS Code's own agent. It has no hook file of its own and no history to read, so it is a host only to the hook. */
export const vscodeHook: HookHost = {
  name: "vscode",
  framework: "vscode",
  title: "VS Code",
  matchesEnv: () => false,
  matchesPayload,
  borrowsHook,
  hasOwnHooks: (other, root, env) => other.name === "claude" && hasCopilotHooks(root, env),
  parse: parseVscodeHook,
  reply: (verdict, input) =>
    nestedReply(eventName(input), takesContext(verdict, input) ? verdict : { ...verdict, context: undefined }),
  takesContext,
};
