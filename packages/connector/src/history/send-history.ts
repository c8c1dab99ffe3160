import { UserError } from "@tracenote/terminal";
import { type Destination, enqueueTraces } from "@tracenote/transport";
import { loadConfig } from "../config/load-config.js";
import { readSession } from "../journal/read-session.js";
import type { Runtime } from "../program/feature.js";
import { configuredDestination } from "../worker/recorded-destination.js";
import type { ImportedSession } from "./import-session.js";

/** Throws if the person has set no endpoint. */
export function historyDestination({ home, env, checker }: Runtime): Destination {
  const destination = configuredDestination(loadConfig(home, undefined, env, checker), env);
  if (destination) return destination;
  throw new UserError('There is nowhere to send to; set TRACENOTE_ENDPOINT, or "endpoint" in your own config.');
}

/** Puts the traces of sessions that no hook saw in the outbox, and counts them. */
export function queueHistory(runtime: Runtime, destination: Destination, sessions: readonly ImportedSession[]): number {
  let count = 0;
  for (const { id, isHistory } of sessions) {
    const trace = isHistory && readSession(runtime, id)?.trace;
    if (!trace) continue;
    enqueueTraces(runtime.home, destination, [trace]);
    count++;
  }
  return count;
}
