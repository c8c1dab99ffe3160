import { basename, dirname, join } from "node:path";
import { findFiles } from "../find-files.js";
import type { TranscriptFile } from "../host.js";

/** Each subagent has a file of its own, in a folder named after the session. */
export function geminiTranscripts(main: TranscriptFile): TranscriptFile[] {
  const folder = join(dirname(main.path), main.sessionId.replace(/[^\w-]/g, "_"));
  const subagents = findFiles(folder, /\.jsonl$/).map((path) => ({ ...main, path, agentId: basename(path, ".jsonl") }));
  return [main, ...subagents];
}
