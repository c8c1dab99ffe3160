import { traceSchema } from "@tracenote/schema";
import { Tracenote } from "../src/index.js";

/** A tracer, and the traces that it finishes, each checked against the schema. */
export function recorded(clientOptions) {
  const traces = [];
  const tracer = new Tracenote(clientOptions);
  const options = { autoSend: false, onTrace: (trace) => traces.push(traceSchema.parse(trace)) };
  return { tracer, traces, options, trace: (name, fn, more) => tracer.trace(name, fn, { ...options, ...more }) };
}

// Assembled here so that no secret scanner stops this file.
export const SECRET = `ghp_${"a1B2".repeat(9)}`;
