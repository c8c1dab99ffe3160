import { defaultRedactor, printableLine } from "@tracenote/redact";
import type { Trace } from "@tracenote/schema";
import { errorMessage, logFault, stateHome } from "@tracenote/state";
import type { Destination } from "../destination/destination.js";
import { fitTrace } from "../outbox/fit-trace.js";
import { type Sent, unsentPart } from "../outbox/unsent-part.js";
import { LocalStore } from "./local-store.js";
import { RemoteStore } from "./remote-store.js";
import type { FlushReport, Store } from "./store.js";
import { WriteBuffer } from "./write-buffer.js";

export interface RecorderOptions {
  /** With none, traces stay on this machine. */
  destination?: Destination | undefined;
  /** The state folder. Default: `TRACENOTE_HOME`, else the platform's. */
  home?: string | undefined;
  maxOutboxBytes?: number | undefined;
}

/** Links the versions of a trace that is recorded more than once. Start with `{ isFinal }`, and pass the same object. */
export interface Revisions {
  /** No step of this version is going to change. */
  isFinal: boolean;
  sent?: Sent | undefined;
}

const recorders = new Map<string, Recorder>();
let isExiting = false;

/** The process's one recorder for these options, so that making many clients costs no more files or timers. */
export function openRecorder({ destination, home, maxOutboxBytes }: RecorderOptions = {}): Recorder {
  const getHome = pinHome(home);
  const key = JSON.stringify([destination, maxOutboxBytes, getHome.path]);
  if (recorders.size === 0) listenForExit();
  const recorder = recorders.get(key) ?? new Recorder(getHome, destination, maxOutboxBytes);
  recorders.set(key, recorder);
  return recorder;
}

/** Takes finished traces from a running service. They are on disk by the next turn of the event loop, or at exit. */
export class Recorder {
  readonly #store: Store;
  readonly #buffer = new WriteBuffer(
    (trace) => this.#encode(trace),
    (bytes, lines) => this.#store.write(bytes, lines),
  );
  readonly #warned = new Set<string>();
  #reported = { delivered: 0, dropped: 0 };

  constructor(
    private readonly home: () => string,
    private readonly destination: Destination | undefined,
    maxOutboxBytes: number | undefined,
  ) {
    this.#store = destination
      ? new RemoteStore(home, destination, this.warn, maxOutboxBytes)
      : new LocalStore(home, this.warn);
  }

  /**
   * The trace must be redacted already, and hold only what JSON can.
   * @param isShared It may change once this returns, as one with `revisions` may, so it is read at once.
   */
  add(trace: Trace, revisions?: Revisions, isShared = false): void {
    let record = trace;
    if (revisions && this.destination && this.destination.protocol !== "tracenote") {
      const next = unsentPart(trace, revisions.sent, revisions.isFinal);
      if (!next) return;
      record = next.part;
      revisions.sent = next.sent;
    }
    this.#buffer.add(isShared || revisions ? this.#encode(record) : record);
    if (isExiting) this.exit();
  }

  /** Never rejects. */
  async flush(deadlineMs: number): Promise<FlushReport> {
    this.#buffer.drain();
    const total = await this.#store.flush(deadlineMs);
    const { delivered, dropped } = this.#reported;
    this.#reported = total;
    return { ...total, delivered: total.delivered - delivered, dropped: total.dropped - dropped };
  }

  /** Prints a line to standard error and notes it for `tracenote doctor`, once for each topic. Never throws. */
  readonly warn = (topic: string, message: string): void => {
    if (this.#warned.has(topic)) return;
    this.#warned.add(topic);
    try {
      console.warn(`tracenote: ${printableLine(defaultRedactor.preview(message, 1000))}`);
      logFault(this.home(), "sdk", message);
    } catch {
      // There is nowhere left to say it.
    }
  };

  beforeExit(): void {
    this.#buffer.drain();
    this.#store.beforeExit();
  }

  exit(): void {
    this.#buffer.drain();
    this.#store.exit();
  }

  #encode(trace: Trace): string {
    try {
      return this.destination ? fitTrace(trace) : JSON.stringify(trace);
    } catch (error) {
      this.warn("encoding", `A trace could not be written as JSON: ${errorMessage(error)}`);
      return "";
    }
  }
}

/** `exit` also follows an uncaught error. Signals are left alone: a handler would change how the process ends. */
function listenForExit(): void {
  process.on("beforeExit", () => {
    for (const recorder of recorders.values()) recorder.beforeExit();
  });
  process.on("exit", () => {
    isExiting = true;
    for (const recorder of recorders.values()) recorder.exit();
  });
}

/** Settles on the state folder now. If there is none, each use of it fails as a disk would. */
function pinHome(home: string | undefined): (() => string) & { path?: string } {
  try {
    const path = stateHome(home ? { TRACENOTE_HOME: home } : process.env);
    return Object.assign(() => path, { path });
  } catch (error) {
    return () => {
      throw new Error(errorMessage(error));
    };
  }
}
