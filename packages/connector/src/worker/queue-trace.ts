import { digest } from "@tracenote/state";
import { enqueueTraces } from "@tracenote/transport";
import type { Runtime, Session } from "../program/feature.js";
import type { Progress } from "./progress.js";
import { destinationOf } from "./recorded-destination.js";

/** Puts a session's trace in the outbox if it is due and has changed. Until `isSettled`, it is only marked as owed. */
export function queueTrace(
  { home, env }: Runtime,
  { context, config, trace }: Session,
  progress: Progress,
  isSettled: boolean,
): void {
  const recorded = context.local.destination;
  const perTurn = (config.user.send ?? config.repo.send) === "turn";
  const lastPrompt = trace.steps.findLast(({ action }) => action === "user_prompt");
  const isDue = trace.status !== "running" || (perTurn && lastPrompt !== undefined && lastPrompt.status !== "running");
  const version = recorded && isDue ? digest(JSON.stringify(trace)) : undefined;
  progress.owedTo = version === progress.sent || !version ? undefined : recorded?.endpoint;

  const destination = recorded && progress.owedTo && isSettled ? destinationOf(recorded, config, env) : undefined;
  if (!destination) return;
  enqueueTraces(home, destination, [trace]);
  progress.sent = version;
  progress.owedTo = undefined;
}
