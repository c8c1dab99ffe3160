import { defaultRedactor, printableLine, REDACTED } from "@tracenote/redact";
import type { BatchLimits, Failure } from "../queue/queue.js";
import { parseJson } from "../queue/segment.js";
import type { Reply } from "./post.js";

/** What became of one request. */
export type Outcome =
  /** Taken, but for those that `rejected` counts. `indexes` says which they are, where the endpoint does. */
  | { kind: "accepted"; rejected?: { count: number; indexes?: number[]; reason: string } }
  /** Something in it will never be taken. The courier narrows it down, unless `whole` is set. */
  | { kind: "rejected"; reason: string; whole?: boolean }
  /** Nothing was taken, and all of it is kept. */
  | { kind: "failed"; failure: Failure };

/** How to deliver one queue's records. */
export interface Route extends BatchLimits {
  /** Makes one request. A rejection counts as a failure worth trying again. */
  send(records: Buffer[], context: unknown, signal: AbortSignal): Promise<Outcome>;
}

/** The usual meaning of an HTTP status. `secrets` are removed from the endpoint's message, which may repeat them. */
export function outcomeOf(reply: Reply, secrets: readonly string[] = []): Outcome {
  const { status, retryAt } = reply;
  if (status >= 200 && status < 300) return { kind: "accepted" };
  const body = parseJson(reply.body.toString()) as { error?: unknown; message?: unknown } | null | undefined;
  const said = endpointMessage(body?.error ?? body?.message, secrets);
  const message = `HTTP ${status}${said && `: ${said}`}`;
  if (status === 400 || status === 413 || status === 422) return { kind: "rejected", reason: message };
  const retryable = status === 408 || status === 429 || status >= 500;
  return { kind: "failed", failure: { message, retryable, status, retryAt: retryable ? retryAt : undefined } };
}

/** Text from an endpoint, made safe to store and to print. */
export function endpointMessage(text: unknown, secrets: readonly string[]): string {
  if (typeof text !== "string") return "";
  const hidden = secrets.reduce((rest, secret) => (secret ? rest.replaceAll(secret, REDACTED) : rest), text);
  return printableLine(defaultRedactor.preview(hidden, 300));
}
