import { followResult, type Outcome } from "./follow-result.js";
import type { TraceOptions, TraceSink } from "./options.js";
import { TraceBuilder } from "./trace-builder.js";

// biome-ignore lint/suspicious/noExplicitAny: only `any` lets every function match, with its own types kept.
export type AnyFunction = (...args: any[]) => unknown;

/** Traces a method, as a standard decorator or with `experimentalDecorators`. */
export interface TraceDecorator {
  <Method extends AnyFunction>(method: Method, context: { kind: "method" }): Method;
  <Method>(
    target: object,
    key: string | symbol,
    descriptor: TypedPropertyDescriptor<Method>,
  ): TypedPropertyDescriptor<Method>;
}

/**
 * The two ways of calling `trace()`: with a function, to wrap it, and without, to make a decorator.
 * `sinkFor` gives `undefined` while tracing is turned off.
 */
export function traceOrDecorate<Options extends TraceOptions>(
  name: string,
  second: AnyFunction | Options | undefined,
  third: Options | undefined,
  sinkFor: (options: Options | undefined) => TraceSink | undefined,
): AnyFunction {
  checkName(name);
  const options = typeof second === "function" ? third : second;
  if (third && typeof second !== "function") throw new TypeError(`There is no function to trace as "${name}".`);
  checkLength(options?.maxSummaryLength);
  const sink = sinkFor(options);
  const wrap = (fn: AnyFunction) => (sink ? traceFunction(name, fn, sink, options ?? {}) : fn);
  if (typeof second === "function") return wrap(second);

  return (target: unknown, context?: { kind?: string }, descriptor?: PropertyDescriptor) => {
    if (typeof descriptor?.value === "function") return { ...descriptor, value: wrap(descriptor.value) };
    if (typeof target === "function" && context?.kind === "method") return wrap(target as AnyFunction);
    throw new TypeError(`trace("${name}") decorates methods. For anything else, call trace("${name}", fn).`);
  };
}

export function checkName(name: unknown): void {
  if (typeof name !== "string" || !name)
    throw new TypeError('A trace needs a name first, as in trace("Classifier", fn).');
}

export function checkLength(length: unknown): void {
  if (length === undefined || (Number.isInteger(length) && Number(length) > 0 && Number(length) <= 100_000)) return;
  throw new RangeError(`"maxSummaryLength" is ${String(length)}; use a whole number from 1 to 100000.`);
}

function withoutOutput(trace: TraceBuilder): Outcome {
  return { end: () => trace.end(), fail: (error) => trace.fail(error), noteReturn: () => trace.noteReturn() };
}

function traceFunction(name: string, fn: AnyFunction, sink: TraceSink, options: TraceOptions): AnyFunction {
  const keepsInput = options.captureInput ?? sink.defaults.captureInput ?? true;
  const keepsOutput = options.captureOutput ?? sink.defaults.captureOutput ?? true;

  function traced(this: unknown, ...args: unknown[]): unknown {
    const trace = new TraceBuilder(name, sink, options);
    if (keepsInput) trace.setInput(args.length > 1 ? args : args[0]);
    return followResult(trace, () => fn.apply(this, args), keepsOutput ? trace : withoutOutput(trace));
  }
  // Frameworks look at these: Express counts a handler's parameters, and Nest reads a method's metadata.
  Object.defineProperties(traced, { name: { value: fn.name }, length: { value: fn.length } });
  return Object.setPrototypeOf(traced, fn);
}
