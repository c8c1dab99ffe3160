import { AsyncLocalStorage } from "node:async_hooks";
import type { TraceBuilder } from "./trace-builder.js";
import { WaitingTraces } from "./waiting-traces.js";

interface Shared {
  storage: AsyncLocalStorage<TraceBuilder | undefined>;
  waiting: WaitingTraces;
}

// One process may load this package twice, as ESM and as CommonJS. Copies use each other's builders through their
// public members, so the number changes only if one of those is taken away.
const KEY = Symbol.for("tracenote.context.v1");
const globals = globalThis as { [KEY]?: Shared };
globals[KEY] ??= { storage: new AsyncLocalStorage(), waiting: new WaitingTraces() };

export const { storage, waiting } = globals[KEY];

/** The trace that the calling code runs in, for adding steps and tags to it. */
export function currentTrace(): TraceBuilder | undefined {
  return storage.getStore();
}
