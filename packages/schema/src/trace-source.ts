import type { Trace } from "./trace.js";

/** Traces that are new or changed in one part of a source, such as one file. */
export interface TraceChange {
  /** Names the part. */
  key: string;
  /** How far the part has been read. It means something to the source alone. */
  cursor: string;
  traces: Trace[];
}

/**
 * Records on disk from which an index is filled, and can be filled again from nothing.
 * The index saves each change's cursor together with its traces, and hands the cursors back on the next pass.
 */
export interface TraceSource {
  readonly name: string;
  changes(cursors: ReadonlyMap<string, string>): AsyncIterable<TraceChange>;
}
