import { promisify } from "node:util";
import type { TlsFiles } from "../destination/destination.js";
import { backgroundFetch, type Exchange } from "./background-fetch.js";

const MAX_RETRY_AFTER_MS = 3_600_000;

export interface PostOptions {
  /** `content-type` is JSON unless it is given here. */
  headers?: Record<string, string>;
  gzip?: boolean;
  timeoutMs?: number;
  signal?: AbortSignal | undefined;
  tls?: TlsFiles | undefined;
}

export interface Reply {
  status: number;
  body: Buffer;
  /** From `Retry-After`, in milliseconds since 1970. */
  retryAt?: number | undefined;
}

/** Loaded on first use: together they take longer to import than all the rest of the SDK. */
let libraries: Promise<[typeof import("ky"), typeof import("node:zlib")]> | undefined;

/** One POST, which does not keep the process alive. Any status resolves; no reply at all rejects. */
export async function post(url: string, content: string | Uint8Array, options: PostOptions = {}): Promise<Reply> {
  const { gzip, timeoutMs = 30_000, signal, tls } = options;
  libraries ??= Promise.all([import("ky"), import("node:zlib")]);
  const [{ default: ky }, zlib] = await libraries;
  const plain = typeof content === "string" ? Buffer.from(content) : content;
  const exchange: Exchange = {
    sent: gzip ? await promisify(zlib.gzip)(plain, { level: 1, chunkSize: 128 * 1024 }) : plain,
  };
  signal?.throwIfAborted();

  const controller = new AbortController();
  const abort = () => controller.abort(signal?.reason);
  const timer = setTimeout(() => controller.abort(new Error(`No reply within ${timeoutMs} ms`)), timeoutMs).unref();
  signal?.addEventListener("abort", abort);
  try {
    const response = await ky.post(url, {
      headers: {
        "content-type": "application/json",
        "user-agent": "tracenote",
        ...(gzip && { "content-encoding": "gzip" }),
        ...options.headers,
      },
      fetch: backgroundFetch(exchange, controller.signal, tls),
      // ky's own timers would keep the process alive, and a retry has to outlive it: the courier does both.
      retry: 0,
      timeout: false,
      throwHttpErrors: false,
    });
    const retryAt = parseRetryAfter(response.headers.get("retry-after"));
    return { status: response.status, body: exchange.received ?? Buffer.alloc(0), retryAt };
  } catch (error) {
    throw controller.signal.reason ?? error;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
  }
}

/** The header holds either seconds or a date. */
function parseRetryAfter(header: string | null): number | undefined {
  if (!header) return undefined;
  const wait = Number.isNaN(Number(header)) ? Date.parse(header) - Date.now() : Number(header) * 1000;
  return wait > 0 ? Date.now() + Math.min(wait, MAX_RETRY_AFTER_MS) : undefined;
}
