import { withQuery } from "./route.js";
import { readSaved, save } from "./saved.js";
import { createSignal } from "./signal.js";

export type Query = Record<string, string | undefined>;

/** The read key for a team server. It is sent as a header, never in an address. */
export const readKey = createSignal(readSaved("key"));

export function setReadKey(key: string | undefined): void {
  save("key", key);
  readKey.set(key);
}

export class ApiError extends Error {
  /** `status` is 0 when the server could not be reached. */
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export async function getJson<T>(path: string, query: Query = {}, key = readKey.get()): Promise<T> {
  let response: Response;
  let body: unknown;
  try {
    const headers: Record<string, string> = key ? { authorization: `Bearer ${key}` } : {};
    response = await fetch(withQuery(`/api/v1${path}`, query), { headers, signal: AbortSignal.timeout(60_000) });
    body = await response.json();
  } catch {
    throw new ApiError(0, "The server is not answering. Is it still running?");
  }
  if (response.ok) return body as T;
  if (response.status === 401 && key === readKey.get()) setReadKey(undefined);
  throw new ApiError(response.status, (body as { error?: string }).error ?? `The server answered ${response.status}.`);
}
