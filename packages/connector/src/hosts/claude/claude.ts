import type { Host } from "../host.js";
import { checkClaude, claudeHookFile } from "./install.js";
import { parseClaudeHook } from "./parse.js";
import { claudeReply } from "./reply.js";
import { readClaudeRow } from "./transcript.js";
import { claudeTranscripts } from "./transcript-files.js";

export const claude: Host = {
  name: "claude",
  framework: "claude-code",
  title: "Claude Code",
  isDefault: true,
  matchesEnv: (env) => Boolean(env.CLAUDECODE || env.CLAUDE_PID || env.CLAUDE_CODE_SESSION_ID),
  matchesPayload: (payload) => "session_id" in payload && !("timestamp" in payload),
  parse: parseClaudeHook,
  reply: claudeReply,
  hookFile: claudeHookFile,
  check: checkClaude,
  transcripts: claudeTranscripts,
  readRow: readClaudeRow,
};
