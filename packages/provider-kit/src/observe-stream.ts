import type { Call } from "./call.js";

type Iterator = AsyncIterator<unknown>;
type Result = IteratorResult<unknown>;

/** The `Stream` of the OpenAI and Anthropic SDKs, and of others from the same generator. */
interface SdkStream {
  iterator: () => Iterator;
  controller?: AbortController;
}

/**
 * Sees each chunk as the caller reads it, and gives what the caller is to get: the same object wherever that can be.
 * It never reads ahead or tees, so the caller's pace and an early `break` reach the provider as they would have.
 */
export function observeStream(stream: unknown, call: Call): unknown {
  call.idle();
  const source = stream as Partial<SdkStream & Iterator & AsyncIterable<unknown>> | undefined;
  if (typeof source?.iterator === "function") observeSdkStream(source as SdkStream, call);
  else if (typeof source?.next === "function") observeIterator(source as Iterator, call);
  else if (stream instanceof ReadableStream) return observeReadable(stream, call);
  else if (source?.[Symbol.asyncIterator]) {
    const open = (source as AsyncIterable<unknown>)[Symbol.asyncIterator].bind(source);
    const observed = () => observeIterator(open(), call);
    source[Symbol.asyncIterator] = observed;
  } else call.reply(stream);
  return stream;
}

/** `for await`, `tee()` and `toReadableStream()` all go through `iterator`. */
function observeSdkStream(stream: SdkStream, call: Call): void {
  const { iterator, controller } = stream;
  let isTaken = false;
  const take = () => {
    const wasTaken = isTaken;
    isTaken = true;
    return !wasTaken;
  };
  const observed = () => observeIterator(iterator.call(stream), call, { signal: controller?.signal, take });
  stream.iterator = observed;
  // The SDK also aborts this on its way to throwing, which is why it counts only while nobody is reading.
  controller?.signal.addEventListener("abort", () => call.isIdle && call.cancel(), { once: true });
}

interface Observing {
  signal?: AbortSignal | undefined;
  /** Says whether this iterator is the first to be read. The SDK fails any other, but the call goes on. */
  take?(): boolean;
  /** Reads an item, and says whether the caller is to see it. Default: each item is one chunk. */
  see?(item: unknown): boolean;
}

function observeIterator(iterator: Iterator, call: Call, observing: Observing = {}): Iterator {
  const { signal = call.request.signal, take = () => true, see = (chunk) => call.chunk(chunk) } = observing;
  const { next } = iterator;
  let isOwner: boolean | undefined;
  let reads = 0;

  function onResult(result: Result): Result | Promise<Result> {
    reads--;
    if (!result.done && !see(result.value)) return read();
    if (!result.done) {
      if (reads === 0) call.idle();
    } else if (signal?.aborted) call.cancel();
    else call.end();
    return result;
  }

  function onError(error: unknown): never {
    call.fail(error);
    throw error;
  }

  function read(): Promise<Result> {
    isOwner ??= take();
    if (!isOwner) return next.call(iterator);
    reads++;
    call.busy();
    return next.call(iterator).then(onResult, onError);
  }

  iterator.next = read;
  for (const method of ["return", "throw"] as const) {
    const stop = iterator[method];
    if (!stop) continue;
    const observed = (value?: unknown) => {
      isOwner ??= take();
      if (isOwner) call.cancel();
      return stop.call(iterator, value);
    };
    iterator[method] = observed;
  }
  return iterator;
}

/** A web stream can be read in ways that no patch would see, so the caller gets a second one of the same class. */
export function observeReadable(stream: ReadableStream, call: Call, observing?: Observing): ReadableStream {
  const iterator = observeIterator(stream[Symbol.asyncIterator](), call, observing);
  const source = {
    async pull(controller: ReadableStreamDefaultController) {
      const { done, value } = await iterator.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    async cancel(reason: unknown) {
      await iterator.return?.(reason);
    },
  };
  return Object.setPrototypeOf(new ReadableStream(source, { highWaterMark: 0 }), Object.getPrototypeOf(stream));
}
