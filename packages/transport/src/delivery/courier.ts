import { setTimeout as sleep } from "node:timers/promises";
import { errorMessage } from "@tracenote/state";
import type { Failure, Queue } from "../queue/queue.js";
import type { Route } from "./route.js";
import { sendBatch } from "./send-batch.js";

const FIRST_RETRY_MS = 200;
const LONGEST_RETRY_MS = 15_000;
/** After a 401 or a 404, someone has to change something first. */
const BLOCKED_RETRY_MS = 300_000;
const LOCK_POLL_MS = 50;
/** How many failures in a row end a flush before its deadline. */
const FLUSH_ATTEMPTS = 5;
const SUSPECT_AFTER = 3;

/** `busy` means that another process is delivering the same queue. */
export type PassResult = "done" | "busy" | "failed";

/** Delivers one queue along one route. Nothing in it keeps the process alive but a flush that is being waited for. */
export class Courier {
  delivered = 0;
  failure: Failure | undefined;
  #failures = 0;
  #running: Promise<PassResult> | undefined;
  #stop = new AbortController();

  constructor(
    readonly queue: Queue,
    private readonly route: Route,
  ) {}

  get isSending(): boolean {
    return this.#running !== undefined;
  }

  /** Sends all that is waiting now, until the first failure. Never rejects. */
  async pass(): Promise<PassResult> {
    // A pass that is under way began before the latest records were added.
    return this.#running && (await this.#running) === "failed" ? "failed" : this.#joinPass();
  }

  #joinPass(): Promise<PassResult> {
    this.#running ??= this.#send()
      .catch((error) => this.#fail({ message: errorMessage(error), retryable: false }))
      .finally(() => {
        this.#running = undefined;
      });
    return this.#running;
  }

  /** How long to wait after a failure: what the endpoint asked for, or longer each time, with jitter. */
  retryDelay(failures = this.#failures): number {
    if (this.failure?.retryable === false) return BLOCKED_RETRY_MS;
    const backoff = Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** (failures - 1)) * (0.5 + Math.random() / 2);
    return Math.max(backoff, (this.failure?.retryAt ?? 0) - Date.now() + Math.random() * 100 + 1);
  }

  /** Passes and retries until all that is waiting now is delivered, or it is clear that the deadline is too near. */
  async flush(deadlineMs: number, attempts = FLUSH_ATTEMPTS): Promise<void> {
    const wait = Math.min(deadlineMs, 2 ** 31 - 1);
    let timer: NodeJS.Timeout | undefined;
    const deadline = new Promise((resolve) => {
      timer = setTimeout(resolve, wait);
    });
    await Promise.race([deadline, this.#retryUntil(performance.now() + wait, attempts)]);
    clearTimeout(timer);
  }

  /** Abandons the request that is under way, whose records stay in the queue. */
  async stop(): Promise<void> {
    this.#stop.abort(new Error("No reply before the deadline"));
    await this.#running;
    this.#stop = new AbortController();
  }

  async #retryUntil(deadline: number, attempts: number): Promise<void> {
    for (let failures = 0; performance.now() < deadline; ) {
      const before = this.delivered;
      const result = await this.pass();
      if (result === "done") return;
      if (result === "failed") failures = this.delivered > before ? 1 : failures + 1;
      const delay = result === "busy" ? LOCK_POLL_MS : this.retryDelay(failures);
      const isBlocked = result === "failed" && !this.failure?.retryable;
      if (isBlocked || failures >= attempts || performance.now() + delay >= deadline) return;
      await sleep(delay, undefined, { ref: false });
    }
  }

  async #send(): Promise<PassResult> {
    const { queue, route } = this;
    if (queue.isEmpty()) return this.#succeed();
    // Another process may be the one that was told to wait.
    const earlier = queue.failure;
    const wait = (earlier?.retryAt ?? 0) - Date.now();
    if (wait > 0 && wait <= 3_600_000) {
      this.failure = earlier;
      return "failed";
    }

    const lock = queue.lock();
    if (!lock) return "busy";
    try {
      const suspectRecord = this.#failures >= SUSPECT_AFTER;
      const onSettled = (delivered: number) => {
        this.delivered += delivered;
        this.#failures = 0;
      };
      let isFirst = true;
      for (const batch of queue.batches(route)) {
        if (!isFirst && !lock.refresh()) return "busy";
        isFirst = false;
        const failure = await sendBatch(batch, { queue, route, signal: this.#stop.signal, suspectRecord, onSettled });
        if (failure) return this.#fail(failure);
      }
      if (earlier) queue.failure = undefined;
      return this.#succeed();
    } finally {
      lock.release();
    }
  }

  #succeed(): PassResult {
    this.failure = undefined;
    this.#failures = 0;
    return "done";
  }

  #fail(failure: Failure): PassResult {
    this.failure = failure;
    this.queue.failure = failure;
    this.#failures++;
    return "failed";
  }
}
