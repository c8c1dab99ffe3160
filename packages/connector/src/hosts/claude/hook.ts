import type { HookHost } from "../host.js";
import { parseClaudeHook } from "./parse.js";
import { claudeReply } from "./reply.js";

export const claudeHook: HookHost = {
  name: "claude",
  framework: "claude-code",
  title: "Claude Code",
  matchesEnv: (env) => Boolean(env.CLAUDECODE || env.CLAUDE_PID || env.CLAUDE_CODE_SESSION_ID),
  matchesPayload: (payload) => "session_id" in payload && !("timestamp" in payload),
  parse: parseClaudeHook,
  reply: claudeReply,
};
