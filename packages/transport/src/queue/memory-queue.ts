import type { Lock } from "@tracenote/state";
import type { Batch, BatchLimits, Failure, Queue } from "./queue.js";
import { splitLines } from "./segment.js";

/** How much is held while the disk cannot be written. Past it, new records are dropped and counted. */
export const MAX_MEMORY_BYTES = 16 * 1024 * 1024;
/** What a small buffer costs beyond its bytes. */
const RECORD_OVERHEAD = 128;

/** Stands in for the disk while that is full or read-only. */
export class MemoryQueue implements Queue {
  dropped = 0;
  failure: Failure | undefined;
  #records: Buffer[] = [];
  #bytes = 0;

  constructor(private readonly context?: unknown) {}

  append(lines: Buffer): void {
    for (const line of splitLines(lines)) {
      if (this.#bytes + line.length + this.#records.length * RECORD_OVERHEAD > MAX_MEMORY_BYTES) this.dropped++;
      else {
        this.#records.push(Buffer.from(line));
        this.#bytes += line.length;
      }
    }
  }

  /** Hands everything to `write` as JSON lines, and forgets it unless that throws. */
  moveTo(write: (lines: Buffer) => void): void {
    if (this.#records.length === 0) return;
    write(Buffer.from(`${this.#records.join("\n")}\n`));
    this.#remove(this.#records.length);
  }

  lock(): Lock {
    return { refresh: () => true, release() {} };
  }

  *batches({ maxRecords, maxBytes }: BatchLimits): Generator<Batch> {
    for (let left = this.#records.length; left > 0 && this.#records.length > 0; ) {
      let bytes = 0;
      const records = this.#records.slice(0, maxRecords).filter((record, index) => {
        bytes += record.length;
        return index === 0 || bytes <= maxBytes;
      });
      left -= records.length;
      yield { records, context: this.context, settle: (count) => this.#remove(count) };
    }
  }

  size(): { records: number; bytes: number } {
    return { records: this.#records.length, bytes: this.#bytes };
  }

  isEmpty(): boolean {
    return this.#records.length === 0;
  }

  reject(records: readonly Buffer[], _reason: string, count = records.length): void {
    this.dropped += count;
  }

  #remove(count: number): void {
    for (const record of this.#records.splice(0, count)) this.#bytes -= record.length;
  }
}
