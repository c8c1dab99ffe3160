import type { Redactor } from "@tracenote/redact";
import type { Trace } from "@tracenote/schema";
import type { Revisions } from "@tracenote/transport";

/** What is kept of a traced function's arguments and result. */
export interface CaptureOptions {
  /** Record the arguments as `input_summary`. Default: `true`. */
  captureInput?: boolean | undefined;
  /** Record the result as `output_summary`. Default: `true`. */
  captureOutput?: boolean | undefined;
  /** The most characters in a summary or a step's preview. Default: 500. */
  maxSummaryLength?: number | undefined;
  tags?: Readonly<Record<string, string | number | boolean>> | undefined;
}

export interface TraceOptions extends CaptureOptions {
  description?: string | undefined;
  /** Whether the client sends the finished trace. Default: `true`. */
  autoSend?: boolean | undefined;
  /**
   * Receives the finished trace. If a trace had to be reported while a stream was unread, and the stream is read after
   * all, this is called again with the same `id`. What it throws is logged, and never reaches the traced code.
   */
  onTrace?: ((trace: Trace) => unknown) | undefined;
}

/** A client, as the traces that it starts see it. */
export interface TraceSink {
  readonly redactor: Redactor;
  readonly defaults: CaptureOptions;
  /** @param isShared Other code has the trace too, and may change it. */
  add(trace: Trace, revisions?: Revisions, isShared?: boolean): void;
  /** Says once for each topic that something went wrong on our side. Never throws. */
  warn(topic: string, message: string): void;
}
