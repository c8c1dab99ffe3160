import { clearInterval, setInterval } from "node:timers";

const SWEEP_MS = 10_000;
/** Work that nobody has touched for this many sweeps is taken to be abandoned. */
const IDLE_SWEEPS = 3;
const MAX_WAITING = 10_000;

/** Why a trace is asked to report before all its work has ended. */
export type Occasion = "flush" | "sweep" | "last";

export interface Waiter {
  /** Sends the trace as it stands, if the occasion calls for it. */
  reportEarly(occasion: Occasion): void;
  /** Its place among the waiting traces, while it has one. */
  place: Place | undefined;
}

/**
 * A link of a list. Every model call comes and goes here, and V8 would keep each of them alive until a full collection
 * through the discarded tables of a `Set`.
 */
export interface Place {
  readonly trace: Waiter;
  older: Place | undefined;
  newer: Place | undefined;
}

/** Something that a trace waits for, such as a stream that its function returned. */
export class Hold {
  /** For how many sweeps it has been up to the caller to go on. `undefined` while work is under way. */
  idleSweeps: number | undefined;

  constructor(readonly release: () => void) {}

  /** Work is under way, and will end by itself. */
  busy(): void {
    this.idleSweeps = undefined;
  }

  /** It is up to the caller to go on, which may never happen. */
  idle(): void {
    this.idleSweeps = 0;
  }

  /** Counts one sweep, and says whether the caller has been away too long. */
  age(): boolean {
    return this.idleSweeps !== undefined && ++this.idleSweeps > IDLE_SWEEPS;
  }
}

/** The traces that are held up by open work, kept so that work which is never finished cannot lose them. */
export class WaitingTraces {
  #oldest: Place | undefined;
  #newest: Place | undefined;
  #size = 0;
  #timer: NodeJS.Timeout | undefined;
  #isListening = false;

  add(trace: Waiter): void {
    if (trace.place) return;
    trace.place = { trace, older: this.#newest, newer: undefined };
    if (this.#newest) this.#newest.newer = trace.place;
    this.#newest = trace.place;
    this.#oldest ??= trace.place;
    if (++this.#size > MAX_WAITING) this.#oldest.trace.reportEarly("last");
    this.#timer ??= setInterval(() => this.#sweep(), SWEEP_MS).unref();
    if (this.#isListening) return;
    this.#isListening = true;
    process.prependListener("beforeExit", () => this.report("flush"));
    process.prependListener("exit", () => this.report("last"));
  }

  delete(trace: Waiter): void {
    if (!trace.place) return;
    const { older, newer } = trace.place;
    if (older) older.newer = newer;
    else this.#oldest = newer;
    if (newer) newer.older = older;
    else this.#newest = older;
    trace.place = undefined;
    this.#size--;
  }

  report(occasion: Occasion): void {
    const traces: Waiter[] = [];
    for (let place = this.#oldest; place; place = place.newer) traces.push(place.trace);
    for (const trace of traces) if (trace.place) trace.reportEarly(occasion);
  }

  #sweep(): void {
    this.report("sweep");
    if (this.#size > 0) return;
    clearInterval(this.#timer);
    this.#timer = undefined;
  }
}
