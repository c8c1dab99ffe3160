import { defaultRedactor } from "@tracenote/redact";
import { errorCode, errorMessage } from "@tracenote/state";
import type { Batch, Failure, Queue } from "../queue/queue.js";
import type { Outcome, Route } from "./route.js";

export interface Attempt {
  queue: Queue;
  route: Route;
  signal: AbortSignal;
  /** The endpoint has answered 500 again and again, perhaps because of one record. */
  suspectRecord: boolean;
  onSettled(delivered: number): void;
}

/** Sends a batch in order, halving it to find what the endpoint rejects. Gives the failure that stopped it, if any. */
export async function sendBatch(batch: Batch, attempt: Attempt): Promise<Failure | undefined> {
  const { queue, route, signal } = attempt;

  function request(records: Buffer[]): Promise<Outcome> {
    return route.send(records, batch.context, signal).catch((error) => {
      const message = defaultRedactor.preview(errorMessage(error) || (errorCode(error) ?? "No reply"), 300);
      return { kind: "failed", failure: { message, retryable: true } };
    });
  }

  function settle(records: Buffer[], outcome: Exclude<Outcome, { kind: "failed" }>): void {
    let delivered = 0;
    if (outcome.kind === "rejected") queue.reject(records, outcome.reason);
    else {
      const { count = 0, indexes = [], reason = "" } = outcome.rejected ?? {};
      const rejected = indexes.flatMap((index) => records[index] ?? []);
      if (count > 0) queue.reject(rejected, reason, Math.min(count, records.length));
      delivered = Math.max(0, records.length - count);
    }
    batch.settle(records.length);
    attempt.onSettled(delivered);
  }

  async function send(start: number, end: number): Promise<Failure | undefined> {
    const records = batch.records.slice(start, end);
    let outcome = await request(records);
    const isSuspect = attempt.suspectRecord && outcome.kind === "failed" && outcome.failure.status === 500;
    if (records.length > 1 && (isSuspect || (outcome.kind === "rejected" && !outcome.whole))) {
      const middle = (start + end) >> 1;
      return (await send(start, middle)) ?? send(middle, end);
    }
    // The record is at fault only if the endpoint takes the one after it, and then still fails on this one.
    const next = batch.records[end];
    if (isSuspect && next && (await request([next])).kind === "accepted") {
      outcome = await request(records);
      if (outcome.kind === "failed" && outcome.failure.status === 500) {
        outcome = { kind: "rejected", reason: outcome.failure.message };
      }
    }
    if (outcome.kind === "failed") return outcome.failure;
    settle(records, outcome);
    return undefined;
  }

  return send(0, batch.records.length);
}
