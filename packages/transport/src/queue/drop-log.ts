// What a queue has given up on: `dropped.jsonl` counts it, and `rejected.jsonl` keeps the latest rejected records.
import { appendFileSync, renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { appendRecords, readRecords } from "@tracenote/state";

const MAX_LOG_BYTES = 64 * 1024;
const MAX_REJECTED_BYTES = 16 * 1024 * 1024;

export interface Drops {
  count: number;
  /** Why the latest were dropped. */
  reason?: string | undefined;
}

const logPath = (dir: string) => join(dir, "dropped.jsonl");
const sizeOf = (path: string) => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

export function noteDrops(dir: string, drops: Drops): void {
  const path = logPath(dir);
  appendRecords(path, [{ at: new Date().toISOString(), ...drops }]);
  if (sizeOf(path) < MAX_LOG_BYTES) return;
  // Moved aside before it is added up, so that a line which another process adds meanwhile is kept.
  const aside = `${path}.${process.pid}.tmp`;
  renameSync(path, aside);
  appendRecords(path, [{ at: new Date().toISOString(), ...sum(aside) }]);
  rmSync(aside);
}

export function readDrops(dir: string): Drops {
  return sum(logPath(dir));
}

export function keepRejected(dir: string, records: readonly Buffer[]): void {
  const path = join(dir, "rejected.jsonl");
  if (sizeOf(path) > MAX_REJECTED_BYTES) renameSync(path, `${path}.old`);
  appendFileSync(path, `${records.join("\n")}\n`, { mode: 0o600 });
}

function sum(path: string): Drops {
  const total: Drops = { count: 0 };
  for (const { value } of readRecords(path)) {
    const drops = value as Drops | undefined;
    if (typeof drops?.count !== "number") continue;
    total.count += drops.count;
    total.reason = drops.reason;
  }
  return total;
}
