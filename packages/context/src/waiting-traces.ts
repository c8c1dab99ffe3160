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
  readonly #traces = new Set<Waiter>();
  #timer: NodeJS.Timeout | undefined;
  #isListening = false;

  add(trace: Waiter): void {
    this.#traces.add(trace);
    if (this.#traces.size > MAX_WAITING) this.#traces.values().next().value?.reportEarly("last");
    this.#timer ??= setInterval(() => this.#sweep(), SWEEP_MS).unref();
    if (this.#isListening) return;
    this.#isListening = true;
    process.prependListener("beforeExit", () => this.report("flush"));
    process.prependListener("exit", () => this.report("last"));
  }

  delete(trace: Waiter): void {
    this.#traces.delete(trace);
  }

  report(occasion: Occasion): void {
    for (const trace of [...this.#traces]) trace.reportEarly(occasion);
  }

  #sweep(): void {
    this.report("sweep");
    if (this.#traces.size > 0) return;
    clearInterval(this.#timer);
    this.#timer = undefined;
  }
}
