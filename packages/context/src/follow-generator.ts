import type { Outcome } from "./follow-result.js";
import type { TraceBuilder } from "./trace-builder.js";

type AnyGenerator = Generator<unknown, unknown, unknown> | AsyncGenerator<unknown, unknown, unknown>;

const MAX_ITEMS = 20;
const MAX_TEXT = 8192;

/** By shape, because a compiler that targets an older runtime makes its generators out of plain objects. */
export function isGenerator(value: object): value is AnyGenerator {
  const generator = value as AnyGenerator;
  return (
    typeof generator.next === "function" &&
    typeof generator.throw === "function" &&
    typeof generator.return === "function" &&
    (Symbol.iterator in value || Symbol.asyncIterator in value)
  );
}

/**
 * Makes a generator run inside the trace, wherever it is read from, and makes the trace wait for it. The outcome is what
 * it returns or, failing that, the first things that it yields.
 */
export function followGenerator(trace: TraceBuilder, generator: AnyGenerator, outcome?: Outcome): void {
  if (!Object.isExtensible(generator)) throw new TypeError("The generator is frozen.");
  const isAsync = Symbol.asyncIterator in generator;
  const hold = trace.hold();
  const items: unknown[] = [];
  // Pieces of text are joined, since a secret that is split over several would not be recognised.
  let text = "";
  let isOver = false;

  function onResult<Result extends IteratorResult<unknown>>(result: Result): Result {
    const { done, value } = result;
    hold.idle();
    if (!outcome || isOver) {
      if (done) hold.release();
    } else if (done) {
      isOver = true;
      outcome.end(
        value ?? (text ? (items.length > 0 ? [text, ...items] : text) : items.length > 0 ? items : undefined),
      );
      hold.release();
    } else if (typeof value !== "string") {
      if (items.length < MAX_ITEMS) items.push(value);
    } else if (text.length < MAX_TEXT) text += value;
    return result;
  }

  function onError(error: unknown): never {
    hold.release();
    outcome?.fail(error);
    throw error;
  }

  for (const method of ["next", "return", "throw"] as const) {
    const original = generator[method] as (...args: unknown[]) => unknown;
    const value = (...args: unknown[]) => {
      hold.busy();
      let result: unknown;
      try {
        result = trace.run(() => original.apply(generator, args));
      } catch (error) {
        onError(error);
      }
      return isAsync
        ? Promise.resolve(result as IteratorResult<unknown>).then(onResult, onError)
        : onResult(result as IteratorResult<unknown>);
    };
    Object.defineProperty(generator, method, { value, configurable: true, writable: true });
  }
  hold.idle();
  if (outcome) trace.outliveCall();
}
