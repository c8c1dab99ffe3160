import { setImmediate, setTimeout } from "node:timers";
import type { Trace } from "@tracenote/schema";

const BUFFER_BYTES = 256 * 1024;
/** Encoding traces one after another takes a fraction of the time that it does between the service's own work. */
const ENCODE_TOGETHER = 32;

/** Gathers the traces of one turn of the event loop into one write. */
export class WriteBuffer {
  #waiting: (Trace | string)[] = [];
  #buffer: Buffer | undefined;
  #bytes = 0;
  #lines = 0;
  #isScheduled = false;
  #timer: NodeJS.Timeout | undefined;

  /** Neither function may throw, nor `write` keep the bytes that it is lent. An empty line is left out. */
  constructor(
    private readonly encode: (trace: Trace) => string,
    private readonly write: (bytes: Buffer, lines: number) => void,
  ) {}

  /** Takes a trace that will not change, or its line. */
  add(trace: Trace | string): void {
    if (this.#waiting.push(trace) >= ENCODE_TOGETHER) this.#encodeWaiting();
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    // Timers and immediates run in either order, and the write has to come before any that the caller sets from now on.
    setImmediate(this.#onTurn);
    this.#timer = this.#timer?.refresh() ?? setTimeout(this.#onTurn, 0).unref();
  }

  drain(): void {
    this.#encodeWaiting();
    this.#writeOut();
  }

  #encodeWaiting(): void {
    const waiting = this.#waiting;
    this.#waiting = [];
    for (const trace of waiting) {
      const line = typeof trace === "string" ? trace : this.encode(trace);
      const most = line.length * 3 + 1;
      if (this.#bytes + most > BUFFER_BYTES) this.#writeOut();
      if (most > BUFFER_BYTES) this.write(Buffer.from(`${line}\n`), 1);
      else if (line) {
        this.#buffer ??= Buffer.allocUnsafe(BUFFER_BYTES);
        this.#bytes += this.#buffer.write(line, this.#bytes);
        this.#buffer[this.#bytes++] = 10;
        this.#lines++;
      }
    }
  }

  #writeOut(): void {
    const bytes = this.#bytes;
    const lines = this.#lines;
    this.#bytes = 0;
    this.#lines = 0;
    if (this.#buffer && bytes > 0) this.write(this.#buffer.subarray(0, bytes), lines);
  }

  readonly #onTurn = () => {
    this.#isScheduled = false;
    this.drain();
  };
}
