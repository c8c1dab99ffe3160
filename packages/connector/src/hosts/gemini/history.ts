import { join } from "node:path";
import { type Env, readIfPresent } from "@tracenote/state";
import { findFiles } from "../find-files.js";
import type { Payload, TranscriptHead } from "../host.js";
import { asText, asTime } from "../payload.js";
import { geminiHome } from "./install.js";

export function geminiHistory(env: Env): string[] {
  return findFiles(join(geminiHome(env), "tmp"), /./, /^chats$/, /^session-.*\.jsonl?$/);
}

export function readGeminiHead(rows: Iterable<Payload>, path: string): TranscriptHead | undefined {
  for (const row of rows) {
    const sessionId = asText(row.sessionId);
    const at = asTime(row.startTime);
    // The transcript holds only a hash of its folder.
    if (sessionId && at)
      return { sessionId, at, cwd: asText(readIfPresent(join(path, "../../.project_root"))?.toString().trim()) };
  }
  return undefined;
}
