import type { HookHost, Payload } from "../host.js";
import { parseCopilotHook } from "./parse.js";
import { hasCopilotHooks } from "./places.js";
import { copilotReply } from "./reply.js";

/** Claude Code sends no timestamp; Copilot sends one in both of its payload styles. */
const matchesPayload = (payload: Payload) =>
  "sessionId" in payload || "toolName" in payload || ("timestamp" in payload && !("prompt_id" in payload));

export const copilotHook: HookHost = {
  name: "copilot",
  framework: "copilot-cli",
  title: "Copilot CLI",
  matchesEnv: (env) => Boolean(env.COPILOT_CLI),
  matchesPayload,
  borrowsHook: (other, { payload, env }) =>
    other.name === "claude" && Boolean(env.COPILOT_CLI) && matchesPayload(payload),
  hasOwnHooks: (_, root, env) => hasCopilotHooks(root, env),
  parse: parseCopilotHook,
  reply: copilotReply,
};
