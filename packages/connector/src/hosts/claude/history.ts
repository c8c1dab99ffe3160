import { basename, join } from "node:path";
import type { Env } from "@tracenote/state";
import { findFiles } from "../find-files.js";
import type { Payload, TranscriptHead } from "../host.js";
import { asText, asTime } from "../payload.js";
import { claudeHome } from "./install.js";

export function claudeHistory(env: Env): string[] {
  return findFiles(join(claudeHome(env), "projects"), /./, /\.jsonl$/);
}

export function readClaudeHead(rows: Iterable<Payload>, path: string): TranscriptHead | undefined {
  const name = basename(path, ".jsonl");
  // Older versions keep subagents' files beside the sessions'.
  const agentId = /^agent-(.+)/.exec(name)?.[1];
  for (const row of rows) {
    const at = asTime(row.timestamp);
    // A fork's first rows can bear its parent's id, so the file's name counts.
    const sessionId = agentId ? asText(row.sessionId) : name;
    if (at && sessionId && row.uuid)
      return { sessionId, agentId, at, cwd: asText(row.cwd), branch: asText(row.gitBranch) };
  }
  return undefined;
}
