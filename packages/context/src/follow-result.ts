import { types } from "node:util";
import { followGenerator, isGenerator } from "./follow-generator.js";
import type { TraceBuilder } from "./trace-builder.js";

/** Hears, once, how a piece of work ended. */
export interface Outcome {
  end(value?: unknown): void;
  fail(error: unknown): void;
  /** @internal Its promise has resolved, though perhaps to a generator that has yet to end. */
  noteReturn?(): void;
}

/**
 * @internal A provider package puts a method under this key on a promise that must not be awaited on the caller's behalf. It takes
 * an {@link Outcome}, and tells it how the call ended.
 */
export const ON_OUTCOME = Symbol.for("tracenote.onOutcome.v1");

type Thenable = PromiseLike<unknown> & { [ON_OUTCOME]?: (outcome: Outcome) => void };

/** Runs `work` in the trace and reports how it ends, whether it returns a value, a promise or a generator. */
export function followResult<Result>(trace: TraceBuilder, work: () => Result, outcome: Outcome): Result {
  let result: Result;
  try {
    result = trace.run(work);
  } catch (error) {
    outcome.fail(error);
    throw error;
  }
  if (typeof result !== "object" || result === null) outcome.end(result);
  else if (isPlainPromise(result)) return followPromise(trace, result, outcome) as Result;
  else followObject(trace, result, outcome);
  return result;
}

function isPlainPromise(value: object): value is Promise<unknown> {
  // By name, because a test runner's sandbox has a Promise of its own.
  return types.isPromise(value) && value.constructor?.name === "Promise" && Object.keys(value).length === 0;
}

/** The caller gets the new promise, so a rejection that it ignores is still reported as unhandled. */
function followPromise(trace: TraceBuilder, promise: PromiseLike<unknown>, outcome: Outcome): PromiseLike<unknown> {
  return promise.then(
    (value) => {
      outcome.noteReturn?.();
      if (typeof value === "object" && value !== null) followObject(trace, value, outcome);
      else outcome.end(value);
      return value;
    },
    (error) => {
      outcome.fail(error);
      throw error;
    },
  );
}

function followObject(trace: TraceBuilder, value: object, outcome: Outcome): void {
  try {
    const thenable = value as Thenable;
    if (isGenerator(value)) followGenerator(trace, value, outcome);
    else if (typeof thenable.then !== "function" || Symbol.asyncIterator in value) outcome.end(value);
    else if (thenable[ON_OUTCOME]) {
      thenable[ON_OUTCOME](outcome);
      trace.outliveCall();
    } else if (thenable.then === Promise.prototype.then)
      followPromise(trace, thenable, outcome).then(undefined, () => {});
    else followLazily(trace, thenable, outcome);
  } catch {
    // A frozen object, or a proxy that refuses to be looked at.
    outcome.end(value);
  }
}

/** Calling `then` on a query builder runs the query, so it is left for the caller to do, and watched when it does. */
function followLazily(trace: TraceBuilder, thenable: Thenable, outcome: Outcome): void {
  const own = Object.getOwnPropertyDescriptor(thenable, "then");
  const { then } = thenable;
  // biome-ignore lint/suspicious/noThenProperty: it replaces the one that is there.
  const setThen = (descriptor: PropertyDescriptor) => Object.defineProperty(thenable, "then", descriptor);
  const watched: Thenable["then"] = (onValue, onError) => {
    if (own) setThen(own);
    else Reflect.deleteProperty(thenable, "then");
    hold.busy();
    const settle = (report: () => void) => {
      report();
      hold.release();
    };
    return trace.run(() =>
      then.call(
        thenable,
        (value) => {
          settle(() => outcome.end(value));
          return onValue ? onValue(value) : value;
        },
        (error) => {
          settle(() => outcome.fail(error));
          if (onError) return onError(error);
          throw error;
        },
      ),
    ) as never;
  };
  setThen({ value: watched, configurable: true, writable: true });
  const hold = trace.hold();
  hold.idle();
  trace.outliveCall();
}
