import { createRedactor } from "@tracenote/redact";
import type { Trace } from "@tracenote/schema";
import { errorMessage, isDisabled } from "@tracenote/state";
import {
  type DestinationOptions,
  type FlushReport,
  openRecorder,
  type Recorder,
  resolveDestination,
} from "@tracenote/transport";
import { waiting } from "./active-trace.js";
import { NO_CLIENT } from "./no-client.js";
import type { CaptureOptions, TraceOptions, TraceSink } from "./options.js";
import { redactTrace } from "./redact-trace.js";
import { TraceBuilder } from "./trace-builder.js";
import { type AnyFunction, checkLength, checkName, type TraceDecorator, traceOrDecorate } from "./trace-function.js";

export interface TracenoteOptions extends DestinationOptions, CaptureOptions {
  /** The folder for the local store and the outbox. Default: `TRACENOTE_HOME`, else the platform's state folder. */
  home?: string | undefined;
  /** More things to remove from all that is recorded. A string is the source of a regular expression. */
  redactPatterns?: readonly (string | RegExp)[] | undefined;
  /** How much may wait on disk for the endpoint before the oldest traces are dropped. Default: 256 MiB. */
  maxOutboxBytes?: number | undefined;
  /** Records nothing, and leaves traced functions as they are. Default: `TRACENOTE_DISABLED`. */
  disabled?: boolean | undefined;
}

export interface FlushOptions {
  /** The longest that the flush may take. Default: 5 seconds. */
  deadlineMs?: number | undefined;
}

/** Starts traces, and sends them to an endpoint or, with none set, to the store on this machine. */
export class Tracenote {
  /** @internal Absent while tracing is turned off. */
  readonly sink: TraceSink | undefined;
  readonly #recorder: Recorder | undefined;

  /** @throws If an option is unusable. A fault in the environment's settings only warns, and keeps traces local. */
  constructor(options: TracenoteOptions = {}) {
    if (options.disabled || isDisabled()) return;
    const { captureInput, captureOutput, maxSummaryLength, tags, maxOutboxBytes } = options;
    checkLength(maxSummaryLength);
    if (maxOutboxBytes !== undefined && !(maxOutboxBytes > 0)) {
      throw new RangeError(`"maxOutboxBytes" is ${maxOutboxBytes}; use a number above 0.`);
    }
    const redactor = createRedactor({ patterns: options.redactPatterns });
    const recorder = recorderFor(options);
    this.#recorder = recorder;
    this.sink = {
      redactor,
      defaults: { captureInput, captureOutput, maxSummaryLength, tags },
      add: (trace, revisions, isShared) => recorder.add(trace, revisions, isShared),
      warn: recorder.warn,
    };
  }

  /** Wraps a function so that each call is a trace. It keeps its types and `this`, and is as sync or async as it was. */
  trace<Fn extends AnyFunction>(name: string, fn: Fn, options?: TraceOptions): Fn;
  /** Makes a method decorator. */
  trace(name: string, options?: TraceOptions): TraceDecorator;
  trace(name: string, second?: AnyFunction | TraceOptions, third?: TraceOptions): unknown {
    return traceOrDecorate(name, second, third, () => this.sink);
  }

  /** Starts a trace that is built by hand, and sent when its `end()` or `fail()` is called. */
  startTrace(name: string, options: TraceOptions = {}): TraceBuilder {
    checkName(name);
    checkLength(options.maxSummaryLength);
    return new TraceBuilder(name, this.sink ?? NO_CLIENT, this.sink ? options : {});
  }

  /** Sends a finished trace, such as one held back with `autoSend: false`. It is redacted again first. */
  send(trace: Trace): void {
    if (trace?.schema_version !== 1 || !trace.id || !Array.isArray(trace.steps) || !Array.isArray(trace.errors)) {
      throw new TypeError("send() takes a trace, as given to onTrace or by a builder's build().");
    }
    this.sink?.add(redactTrace(trace, this.sink.redactor));
  }

  /** Delivers what has been recorded so far, and reports what is left. Never rejects. */
  async flush({ deadlineMs = 5000 }: FlushOptions = {}): Promise<FlushReport> {
    waiting.report("flush");
    return (await this.#recorder?.flush(deadlineMs)) ?? { delivered: 0, pending: 0, dropped: 0 };
  }
}

function recorderFor(options: TracenoteOptions): Recorder {
  const { home, maxOutboxBytes } = options;
  try {
    return openRecorder({ home, maxOutboxBytes, destination: resolveDestination(options) });
  } catch (error) {
    // A mistake in the code shows on its first run. One in a deployment's variables must not take the service down.
    resolveDestination(options, {});
    const recorder = openRecorder({ home });
    recorder.warn("settings", `${errorMessage(error)} Traces stay on this machine until that is mended.`);
    return recorder;
  }
}
