import { statSync } from "node:fs";
import { readRecords } from "@tracenote/state";
import type { Payload } from "../host.js";
import { asObject, asObjects, asText } from "../payload.js";
import { subagentTranscript } from "./transcript-files.js";

const TAIL_BYTES = 1024 * 1024;
/** The transcript is written in batches, a little behind the hooks. */
const PATIENCE_MS = 600;
const POLL_MS = 25;

/** The id of the model reply that made this call. Payloads do not carry it, so it comes from the transcript's end. */
export function batchOf(payload: Payload): string | undefined {
  const main = asText(payload.transcript_path);
  if (!main) return undefined;
  const agentId = asText(payload.agent_id);
  const path = agentId ? subagentTranscript(main, agentId) : main;

  for (let waited = 0; waited <= PATIENCE_MS; waited += POLL_MS) {
    const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
    for (const { value } of readRecords(path, Math.max(0, size - TAIL_BYTES))) {
      const message = asObject(asObject(value)?.message);
      const madeIt = asObjects(message?.content).some(
        ({ type, id }) => type === "tool_use" && id === payload.tool_use_id,
      );
      if (madeIt) return asText(message?.id);
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MS);
  }
  return undefined;
}
