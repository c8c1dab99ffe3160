import { setTimeout } from "node:timers";
import { errorMessage } from "@tracenote/state";
import { Courier } from "../delivery/courier.js";
import type { Destination } from "../destination/destination.js";
import { contextOf, traceQueue } from "../outbox/trace-queue.js";
import { routeFor } from "../protocols/route-for.js";
import type { DiskQueue } from "../queue/disk-queue.js";
import { MemoryQueue } from "../queue/memory-queue.js";
import { FROM_NEWER_VERSION } from "../queue/queue.js";
import type { FlushReport, Store, Warn } from "./store.js";

/** How long traces gather before they are sent. */
const BATCH_MS = 1000;
/** How long a process that has finished its work waits for one last request. */
const LAST_TRY_MS = 1000;
/** How often what is held in memory is offered to the disk. */
const SAVE_AGAIN_MS = 10_000;

/** Writes traces to the outbox, or to memory while the disk refuses, and delivers them in the background. */
export class RemoteStore implements Store {
  readonly #disk: DiskQueue | undefined;
  readonly #memory: MemoryQueue;
  readonly #couriers: Courier[];
  #timer: NodeJS.Timeout | undefined;
  /** Something has been written that no flush has tried to deliver. */
  #isUntried = false;
  /** Something has been written since the last background pass began. */
  #hasNews = false;
  #nextSaveAt = 0;

  constructor(
    home: () => string,
    private readonly destination: Destination,
    private readonly warn: Warn,
    maxBytes?: number,
  ) {
    this.#memory = new MemoryQueue(contextOf(destination));
    try {
      this.#disk = traceQueue(home(), destination, maxBytes);
    } catch (error) {
      this.#warnOfDisk(error);
    }
    const route = routeFor(destination);
    this.#couriers = [this.#memory, this.#disk].flatMap((queue) => (queue ? new Courier(queue, route) : []));
    // An earlier process left these.
    if (this.#disk?.isEmpty() === false) this.#sendSoon(0);
  }

  write(bytes: Buffer): void {
    try {
      (this.#disk ?? this.#memory).append(bytes);
      // The disk has room again, if perhaps not enough. Records that are on their way out are left to finish.
      if (!this.#memory.isEmpty() && !this.#couriers[0]?.isSending && performance.now() > this.#nextSaveAt) {
        this.#nextSaveAt = performance.now() + SAVE_AGAIN_MS;
        this.#saveHeld();
      }
    } catch (error) {
      this.#memory.append(bytes);
      this.#warnOfDisk(error);
    }
    this.#sendSoon(BATCH_MS);
  }

  async flush(deadlineMs: number, attempts?: number): Promise<FlushReport> {
    this.#isUntried = false;
    await Promise.all(this.#couriers.map((courier) => courier.flush(deadlineMs, attempts)));
    this.#warnOfLosses();
    const report: FlushReport = { delivered: 0, pending: 0, dropped: 0 };
    for (const { queue, delivered, failure } of this.#couriers) {
      const { records: pending, newer } = queue.isEmpty() ? { records: 0, newer: 0 } : queue.size();
      report.delivered += delivered;
      report.dropped += queue.dropped;
      report.pending += pending;
      if (pending > 0) report.lastError = failure?.message ?? (newer ? FROM_NEWER_VERSION : "Not delivered yet.");
    }
    return report;
  }

  beforeExit(): void {
    if (!this.#isUntried) return;
    const stop = () => Promise.all(this.#couriers.map((courier) => courier.stop()));
    void this.flush(LAST_TRY_MS, 1).then(stop, stop);
  }

  exit(): void {
    this.#saveHeld();
  }

  #saveHeld(): void {
    const disk = this.#disk;
    if (disk) this.#memory.moveTo((bytes) => disk.append(bytes));
  }

  #sendSoon(delay: number): void {
    this.#isUntried = true;
    this.#hasNews = true;
    this.#timer ??= setTimeout(() => void this.#send(), delay).unref();
  }

  async #send(): Promise<void> {
    this.#hasNews = false;
    const results = await Promise.all(this.#couriers.map((courier) => courier.pass()));
    this.#warnOfLosses();
    const delays = this.#couriers
      .filter(({ queue }, index) => (this.#hasNews || results[index] !== "done") && !queue.isEmpty())
      .map((courier) => (courier.failure ? courier.retryDelay() : BATCH_MS));
    this.#timer = delays.length > 0 ? setTimeout(() => void this.#send(), Math.min(...delays)).unref() : undefined;
  }

  #warnOfLosses(): void {
    const { endpoint } = this.destination;
    for (const { queue, failure } of this.#couriers) {
      if (failure?.retryable === false) {
        const advice = "They are kept; check the endpoint and its credentials.";
        this.warn(`blocked ${failure.status}`, `Traces are not reaching ${endpoint} (${failure.message}). ${advice}`);
      }
      if (queue.dropped > 0) {
        this.warn("dropped", `Some traces for ${endpoint} were dropped: ${queue.dropReason}`);
      }
    }
  }

  #warnOfDisk(error: unknown): void {
    const advice = "Set TRACENOTE_HOME to a folder that can be written.";
    this.warn("disk", `Traces wait in memory, and a crash would lose them (${errorMessage(error)}). ${advice}`);
  }
}
