import { statSync } from "node:fs";
import { readRecords } from "@tracenote/state";
import type { Payload } from "./host.js";
import { asObject } from "./payload.js";

const TAIL_BYTES = [64 * 1024, 4 * 1024 * 1024];

/** The last row that passes `test`, if it is near the transcript's end. */
export function findLastRow(path: string, test: (row: Payload) => boolean): Payload | undefined {
  const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
  for (const bytes of TAIL_BYTES) {
    let found: Payload | undefined;
    for (const { value } of readRecords(path, Math.max(0, size - bytes))) {
      const row = asObject(value);
      if (row && test(row)) found = row;
    }
    if (found || size <= bytes) return found;
  }
  return undefined;
}
