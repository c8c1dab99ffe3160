import { errorMessage } from "@tracenote/state";
import { MemoryQueue } from "../queue/memory-queue.js";
import { appendLocal } from "./local-traces.js";
import type { FlushReport, Store, Warn } from "./store.js";

/** Keeps traces on this machine. */
export class LocalStore implements Store {
  readonly #held = new MemoryQueue();
  #written = 0;
  #lastError: string | undefined;

  constructor(
    private readonly home: () => string,
    private readonly warn: Warn,
  ) {}

  write(bytes: Buffer, lines: number): void {
    try {
      appendLocal(this.home(), bytes);
      this.#written += lines;
      this.#writeHeld();
    } catch (error) {
      this.#held.append(bytes);
      this.#lastError = errorMessage(error);
      const advice = "Set TRACENOTE_HOME to a folder that can be written, or set an endpoint.";
      this.warn("disk", `Traces cannot be saved, and are held in memory (${this.#lastError}). ${advice}`);
    }
  }

  async flush(): Promise<FlushReport> {
    this.#writeHeld();
    const pending = this.#held.size().records;
    const report = { delivered: this.#written, pending, dropped: this.#held.dropped };
    return pending > 0 ? { ...report, lastError: this.#lastError } : report;
  }

  beforeExit(): void {}

  exit(): void {
    this.#writeHeld();
  }

  #writeHeld(): void {
    const { records } = this.#held.size();
    if (records > 0 && this.#held.moveTo((bytes) => appendLocal(this.home(), bytes))) this.#written += records;
  }
}
