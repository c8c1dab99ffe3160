import { isDisabled } from "@tracenote/state";
import { NO_CLIENT } from "./no-client.js";
import type { TraceOptions } from "./options.js";
import { type AnyFunction, type TraceDecorator, traceOrDecorate } from "./trace-function.js";
import type { Tracenote } from "./tracenote.js";

export interface TraceAgentOptions extends TraceOptions {
  /** Sends the trace. With none, the trace is built and handed to `onTrace`, but not sent. */
  client?: Tracenote | undefined;
}

function sinkFor({ client }: TraceAgentOptions = {}) {
  if (client) return client.sink;
  return isDisabled() ? undefined : NO_CLIENT;
}

/** Like `tracer.trace()`, with the client as an option. */
export function traceAgent<Fn extends AnyFunction>(name: string, fn: Fn, options?: TraceAgentOptions): Fn;
export function traceAgent(name: string, options?: TraceAgentOptions): TraceDecorator;
export function traceAgent(name: string, second?: AnyFunction | TraceAgentOptions, third?: TraceAgentOptions): unknown {
  return traceOrDecorate(name, second, third, sinkFor);
}

/** {@link traceAgent}, typed to take only functions that are async. */
export const asyncTraceAgent: {
  <Fn extends (...args: never[]) => PromiseLike<unknown> | AsyncIterable<unknown>>(
    name: string,
    fn: Fn,
    options?: TraceAgentOptions,
  ): Fn;
  (name: string, options?: TraceAgentOptions): TraceDecorator;
} = (name: string, second?: AnyFunction | TraceAgentOptions, third?: TraceAgentOptions) =>
  traceOrDecorate(name, second, third, sinkFor) as never;
