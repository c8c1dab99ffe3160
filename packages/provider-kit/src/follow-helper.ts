import type { TraceBuilder } from "@tracenote/context";

interface Helper {
  on?(event: "end", listener: () => void): unknown;
  next?: unknown;
  [Symbol.asyncIterator]?(): AsyncIterator<unknown>;
}

/** Keeps a trace open for a helper that makes its calls later, and gives what the helper's caller is to get. */
export function followHelper(result: unknown, trace: TraceBuilder): unknown {
  if (result instanceof Promise) return result.then((helper) => followHelper(helper, trace));
  try {
    const helper = result as Helper;
    const open = helper[Symbol.asyncIterator];
    if (helper.on) helper.on("end", trace.hold().release);
    else if (helper.next) trace.follow(helper);
    else if (open) {
      const hold = trace.hold();
      hold.idle();
      helper[Symbol.asyncIterator] = () => {
        const iterator = open.call(helper);
        trace.follow(iterator);
        hold.release();
        return iterator;
      };
    }
  } catch (error) {
    trace.warn("Following a helper", error);
  }
  return result;
}
