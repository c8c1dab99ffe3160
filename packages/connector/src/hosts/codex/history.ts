import { join } from "node:path";
import type { Env } from "@tracenote/state";
import { findFiles } from "../find-files.js";
import type { Payload, TranscriptHead } from "../host.js";
import { asObject, asText, asTime } from "../payload.js";
import { codexHome } from "./install.js";

const ROLLOUT = /^rollout-.*\.jsonl(?:\.zst)?$/;
const DATE = /^\d+$/;

export function codexHistory(env: Env): string[] {
  return [
    ...findFiles(join(codexHome(env), "sessions"), DATE, DATE, DATE, ROLLOUT),
    ...findFiles(join(codexHome(env), "archived_sessions"), ROLLOUT),
  ];
}

/** A subagent has a transcript like any session's, which names the session that it belongs to. */
export function readCodexHead(rows: Iterable<Payload>): TranscriptHead | undefined {
  for (const row of rows) {
    const meta = asObject(row.payload) ?? {};
    const id = asText(meta.id);
    const at = asTime(row.timestamp);
    if (row.type !== "session_meta" || !id || !at) continue;
    const spawn = asObject(asObject(asObject(meta.source)?.subagent)?.thread_spawn);
    const sessionId = asText(meta.session_id) ?? asText(spawn?.parent_thread_id) ?? id;
    const agentId = sessionId === id ? undefined : id;
    return { sessionId, agentId, at, cwd: asText(meta.cwd), branch: asText(asObject(meta.git)?.branch) };
  }
  return undefined;
}
