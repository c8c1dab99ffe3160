import type { Host, Payload } from "../host.js";
import { checkCopilot, copilotHookFile } from "./install.js";
import { parseCopilotHook } from "./parse.js";
import { copilotReply } from "./reply.js";
import { readCopilotRow } from "./transcript.js";

/** Claude Code sends no timestamp; Copilot sends one in both of its payload styles. */
const matchesPayload = (payload: Payload) =>
  "sessionId" in payload || "toolName" in payload || ("timestamp" in payload && !("prompt_id" in payload));

export const copilot: Host = {
  name: "copilot",
  framework: "copilot-cli",
  title: "Copilot CLI",
  isDefault: true,
  matchesEnv: (env) => Boolean(env.COPILOT_CLI),
  matchesPayload,
  borrowsHook: (other, payload, env) => other.name === "claude" && Boolean(env.COPILOT_CLI) && matchesPayload(payload),
  parse: parseCopilotHook,
  reply: copilotReply,
  hookFile: copilotHookFile,
  check: checkCopilot,
  transcripts: (main) => [main],
  readRow: readCopilotRow,
};
