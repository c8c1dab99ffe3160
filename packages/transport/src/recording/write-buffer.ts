import { setImmediate, setTimeout } from "node:timers";

const BUFFER_BYTES = 256 * 1024;

/** Gathers the lines of one turn of the event loop into one write. */
export class WriteBuffer {
  #buffer: Buffer | undefined;
  #bytes = 0;
  #lines = 0;
  #isScheduled = false;
  #timer: NodeJS.Timeout | undefined;

  /** @param write Must not throw, nor keep the bytes that it is lent. */
  constructor(private readonly write: (bytes: Buffer, lines: number) => void) {}

  add(line: string): void {
    const most = line.length * 3 + 1;
    if (this.#bytes + most > BUFFER_BYTES) this.drain();
    if (most > BUFFER_BYTES) {
      this.write(Buffer.from(`${line}\n`), 1);
      return;
    }
    this.#buffer ??= Buffer.allocUnsafe(BUFFER_BYTES);
    this.#bytes += this.#buffer.write(line, this.#bytes);
    this.#buffer[this.#bytes++] = 10;
    this.#lines++;
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    // Timers and immediates run in either order, and the write has to come before any that the caller sets from now on.
    setImmediate(this.#onTurn);
    this.#timer = this.#timer?.refresh() ?? setTimeout(this.#onTurn, 0).unref();
  }

  drain(): void {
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
