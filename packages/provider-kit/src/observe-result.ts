import type { Call } from "./call.js";
import { isApiPromise, observeApiPromise } from "./observe-api-promise.js";
import { observeStream } from "./observe-stream.js";

/** Follows what an SDK's method returned to the end of the call, and gives what its caller is to get. */
export function observeResult(result: unknown, call: Call): unknown {
  function observeValue(value: unknown): unknown {
    try {
      if (call.request.isStream) return (call.api.observeStream ?? observeStream)(value as never, call);
      call.reply(value);
    } catch {
      // A stream that cannot be patched is left alone, and its tokens stay unknown.
      call.end();
    }
    return value;
  }

  if (isApiPromise(result)) {
    observeApiPromise(result, call, observeValue);
    return result;
  }
  if (typeof (result as Partial<PromiseLike<unknown>> | undefined)?.then !== "function") return observeValue(result);
  return (result as PromiseLike<unknown>).then(observeValue, (error) => {
    call.fail(error);
    throw error;
  });
}
