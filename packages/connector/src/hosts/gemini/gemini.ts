import type { Host } from "../host.js";
import { geminiHistory, readGeminiHead } from "./history.js";
import { geminiHook } from "./hook.js";
import { checkGemini, geminiHookFile } from "./install.js";
import { readGeminiRow } from "./transcript.js";
import { geminiTranscripts } from "./transcript-files.js";

export const gemini: Host = {
  ...geminiHook,
  isDefault: false,
  hookFile: geminiHookFile,
  check: checkGemini,
  history: geminiHistory,
  readHead: readGeminiHead,
  transcripts: geminiTranscripts,
  readRow: readGeminiRow,
};
