import type { Host } from "../host.js";
import { claudeHistory, readClaudeHead } from "./history.js";
import { claudeHook } from "./hook.js";
import { checkClaude, claudeHookFile } from "./install.js";
import { readClaudeRow } from "./transcript.js";
import { claudeTranscripts } from "./transcript-files.js";

export const claude: Host = {
  ...claudeHook,
  isDefault: true,
  hookFile: claudeHookFile,
  check: checkClaude,
  history: claudeHistory,
  readHead: readClaudeHead,
  transcripts: claudeTranscripts,
  readRow: readClaudeRow,
};
