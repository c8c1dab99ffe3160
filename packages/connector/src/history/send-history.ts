import { UserError } from "@tracenote/terminal";
import { type Destination, enqueueTraces, flushOutbox } from "@tracenote/transport";
import { loadConfig } from "../config/load-config.js";
import { readSession } from "../journal/read-session.js";
import type { Runtime } from "../program/feature.js";
import { configuredDestination } from "../worker/recorded-destination.js";
import type { ImportedSession } from "./import-session.js";

/** A history can be larger than the outbox, which would then drop its oldest traces. This many always fit. */
const TRACES_AT_ONCE = 50;

/** Throws if the person has set no endpoint. */
export function historyDestination({ home, env, checker }: Runtime): Destination {
  const destination = configuredDestination(loadConfig(home, undefined, env, checker), env);
  if (destination) return destination;
  throw new UserError('There is nowhere to send to; set TRACENOTE_ENDPOINT, or "endpoint" in your own config.');
}

/** Delivers the traces of sessions that no hook saw, and counts them. Throws once the endpoint takes no more. */
export async function sendHistory(
  runtime: Runtime,
  destination: Destination,
  sessions: readonly ImportedSession[],
  onProgress?: (sent: number, total: number) => void,
): Promise<number> {
  const ids = sessions.filter(({ isHistory, change }) => isHistory && change !== "empty").map(({ id }) => id);
  let sent = 0;
  for (let start = 0; start < ids.length; start += TRACES_AT_ONCE) {
    let queued = 0;
    for (const id of ids.slice(start, start + TRACES_AT_ONCE)) {
      const trace = readSession(runtime, id)?.trace;
      if (!trace) continue;
      enqueueTraces(runtime.home, destination, [trace]);
      queued++;
    }
    const failure = await deliver(runtime.home, destination);
    if (failure) {
      throw new UserError(
        `Sending to ${destination.endpoint} stopped after ${sent} of ${ids.length} traces: ${failure}\nAll are imported; run it again to send the rest.`,
      );
    }
    sent += queued;
    onProgress?.(sent, ids.length);
  }
  return sent;
}

/** Goes on for as long as traces arrive. Gives the reason if some did not. */
async function deliver(home: string, destination: Destination): Promise<string | undefined> {
  for (;;) {
    const { delivered, dropped, dropReason, left } = await flushOutbox(home, { destination });
    if (dropped > 0) return `${dropped} were refused: ${dropReason}`;
    const waiting = left.find(({ endpoint }) => endpoint === destination.endpoint);
    if (!waiting) return undefined;
    if (delivered === 0) return waiting.lastError ?? "It does not answer.";
  }
}
