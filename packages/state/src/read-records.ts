import { closeSync, openSync, readSync } from "node:fs";
import { ifPresent } from "./files.js";

const CHUNK_BYTES = 256 * 1024;
/** A longer line is passed over, so that one huge row cannot exhaust memory. */
export const MAX_RECORD_BYTES = 64 * 1024 * 1024;

export interface RecordLine {
  /** The parsed line, or `undefined` if it is damaged or over {@link MAX_RECORD_BYTES}. */
  value: unknown;
  /** The byte offset from which to read on. */
  end: number;
}

/**
 * Streams a JSON Lines file from a byte offset. Blank lines are passed over, and a missing file has no lines.
 * A last line with no line break counts only once it is whole JSON: it may still be being written.
 */
export function* readRecords(path: string, from = 0): Generator<RecordLine> {
  const fd = ifPresent(() => openSync(path, "r"));
  if (fd === undefined) return;
  try {
    let pieces: Buffer[] = [];
    let lineStart = from;
    let position = from;
    for (;;) {
      const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
      const chunk = buffer.subarray(0, readSync(fd, buffer, 0, CHUNK_BYTES, position));
      if (chunk.length === 0) break;
      let at = 0;
      for (let stop = chunk.indexOf(10); stop >= 0; stop = chunk.indexOf(10, at)) {
        const end = position + stop + 1;
        const last = chunk.subarray(at, stop);
        if (end - lineStart > MAX_RECORD_BYTES) yield { value: undefined, end };
        else {
          const line = (pieces.length > 0 ? Buffer.concat([...pieces, last]) : last).toString().trim();
          if (line) yield { value: parse(line), end };
        }
        pieces = [];
        lineStart = end;
        at = stop + 1;
      }
      position += chunk.length;
      if (position - lineStart > MAX_RECORD_BYTES) pieces = [];
      else if (at < chunk.length) pieces.push(chunk.subarray(at));
    }
    const value = parse(Buffer.concat(pieces).toString().trim());
    if (typeof value === "object") yield { value, end: position };
  } finally {
    closeSync(fd);
  }
}

function parse(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
