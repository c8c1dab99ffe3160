import type { Lock } from "@tracenote/state";
import { type Batch, type BatchLimits, type Failure, NO_LOCK, type Queue } from "./queue.js";
import { splitLines } from "./segment.js";

/** How much is held while the disk cannot be written. Past it, new records are dropped and counted. */
const MAX_MEMORY_BYTES = 16 * 1024 * 1024;
/** What a small buffer costs beyond its bytes. */
const RECORD_OVERHEAD = 128;

/** Stands in for the disk while that is full or read-only. */
export class MemoryQueue implements Queue {
  dropped = 0;
  dropReason: string | undefined;
  failure: Failure | undefined;
  #records: Buffer[] = [];
  #bytes = 0;

  constructor(private readonly context?: unknown) {}

  append(lines: Buffer): void {
    for (const line of splitLines(lines)) {
      if (this.#bytes + line.length + this.#records.length * RECORD_OVERHEAD > MAX_MEMORY_BYTES) {
        this.reject([line], "The disk cannot be written, and the room in memory is full.");
      } else {
        this.#records.push(Buffer.from(line));
        this.#bytes += line.length;
      }
    }
  }

  /** Hands everything to `write` as JSON lines. If that throws, all is kept and the result is `false`. */
  moveTo(write: (lines: Buffer) => void): boolean {
    try {
      if (this.#records.length > 0) write(Buffer.from(`${this.#records.join("\n")}\n`));
    } catch {
      return false;
    }
    this.#remove(this.#records.length);
    return true;
  }

  lock(): Lock {
    return NO_LOCK;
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

  reject(records: readonly Buffer[], reason: string, count = records.length): void {
    this.dropped += count;
    this.dropReason = reason;
  }

  #remove(count: number): void {
    for (const record of this.#records.splice(0, count)) this.#bytes -= record.length;
  }
}
