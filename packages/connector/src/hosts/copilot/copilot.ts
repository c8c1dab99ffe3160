import type { Host } from "../host.js";
import { copilotHistory, readCopilotHead } from "./history.js";
import { copilotHook } from "./hook.js";
import { checkCopilot, copilotHookFile } from "./install.js";
import { readCopilotRow } from "./transcript.js";

export const copilot: Host = {
  ...copilotHook,
  isDefault: true,
  hookFile: copilotHookFile,
  check: checkCopilot,
  history: copilotHistory,
  readHead: readCopilotHead,
  transcripts: (main) => [main],
  readRow: readCopilotRow,
};
