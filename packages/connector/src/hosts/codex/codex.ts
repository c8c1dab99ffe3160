import type { Host } from "../host.js";
import { checkCodex } from "./check.js";
import { codexHistory, readCodexHead } from "./history.js";
import { codexHook } from "./hook.js";
import { codexHookFile } from "./install.js";
import { readCodexRow } from "./transcript.js";

export const codex: Host = {
  ...codexHook,
  isDefault: false,
  hookFile: codexHookFile,
  check: checkCodex,
  history: codexHistory,
  readHead: readCodexHead,
  transcripts: (main) => [main],
  readRow: readCodexRow,
};
