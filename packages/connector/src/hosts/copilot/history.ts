import { join } from "node:path";
import type { Env } from "@tracenote/state";
import { findFiles } from "../find-files.js";
import type { Payload, TranscriptHead } from "../host.js";
import { asObject, asText, asTime } from "../payload.js";
import { copilotHome } from "./places.js";

/** Older versions keep a file for each session, not a folder. */
export function copilotHistory(env: Env): string[] {
  const folder = join(copilotHome(env), "session-state");
  return [...findFiles(folder, /./, /^events\.jsonl$/), ...findFiles(folder, /\.jsonl$/)];
}

export function readCopilotHead(rows: Iterable<Payload>): TranscriptHead | undefined {
  for (const row of rows) {
    const data = asObject(row.data);
    const sessionId = row.type === "session.start" && asText(data?.sessionId);
    const at = asTime(row.timestamp);
    const context = asObject(data?.context);
    if (sessionId && at) return { sessionId, at, cwd: asText(context?.cwd), branch: asText(context?.branch) };
  }
  return undefined;
}
