import { readFileSync, statSync } from "node:fs";
import { decodeText, MAX_RECORD_BYTES, type RecordLine, readRecords } from "@tracenote/state";

/** A transcript's rows from a byte offset. One that is a single JSON document is written anew each time, and is one row. */
export function* readTranscript(path: string, from = 0): Generator<RecordLine> {
  if (!path.endsWith(".json")) return yield* readRecords(path, from);
  if (statSync(path).size > MAX_RECORD_BYTES) return;
  const bytes = readFileSync(path);
  let value: unknown;
  try {
    value = JSON.parse(decodeText(bytes));
  } catch {
    // It may be half written.
    return;
  }
  yield { value, end: bytes.length };
}
