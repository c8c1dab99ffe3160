import { statSync } from "node:fs";
import { readRecords } from "@tracenote/state";
import type { Payload } from "../host.js";
import { asObject, asObjects, asText } from "../payload.js";
import { subagentTranscript } from "./transcript-files.js";

const TAIL_BYTES = 1024 * 1024;
/** The transcript is written in batches, a little behind the hooks. */
const PATIENCE_MS = 600;
const POLL_MS = 25;

/** Whether one model reply made both this call and an earlier one. Payloads do not say, so the transcript's end must. */
export function sharesReply(payload: Payload, earlierCallId: string): boolean | undefined {
  const main = asText(payload.transcript_path);
  if (!main) return undefined;
  const agentId = asText(payload.agent_id);
  const path = agentId ? subagentTranscript(main, agentId) : main;

  for (let waited = 0; waited <= PATIENCE_MS; waited += POLL_MS) {
    const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
    const replyOf = new Map<unknown, unknown>();
    for (const { value } of readRecords(path, Math.max(0, size - TAIL_BYTES))) {
      const message = asObject(asObject(value)?.message);
      for (const { type, id } of asObjects(message?.content)) if (type === "tool_use") replyOf.set(id, message?.id);
    }
    if (replyOf.has(payload.tool_use_id)) return replyOf.get(payload.tool_use_id) === replyOf.get(earlierCallId);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MS);
  }
  return undefined;
}
