import { errorMessage, logFault } from "@tracenote/state";
import { flushOutbox, outboxStatus } from "@tracenote/transport";
import { loadConfig } from "../config/load-config.js";
import type { Feature, Runtime, SendResult } from "../program/feature.js";
import { configuredDestination } from "./recorded-destination.js";

const DEADLINE_MS = 10_000;
/** While an endpoint is down, a worker that stays alive for other reasons tries it this seldom. */
const RETRY_MS = 60_000;

let retryAt = 0;

const traces: Feature = {
  name: "delivery",
  async send({ home, env, checker }, now) {
    const isWaiting = outboxStatus(home).some(({ kind, pending }) => kind === "traces" && pending > 0);
    if (!now && (!isWaiting || Date.now() < retryAt)) return {};
    const destination = configuredDestination(loadConfig(home, undefined, env, checker), env);
    const { left, dropped, dropReason } = await flushOutbox(home, { destination, deadlineMs: DEADLINE_MS });
    retryAt = left.length > 0 ? Date.now() + RETRY_MS : 0;
    const lines = left.map(({ pending, endpoint, lastError }) => `${pending} waiting for ${endpoint}: ${lastError}`);
    return { left: dropped > 0 ? [...lines, `${dropped} given up on: ${dropReason}`] : lines };
  },
};

/** All the network work. One feature's failure does not hold up another's. */
export async function sendAll(runtime: Runtime, now: boolean): Promise<SendResult> {
  const results = await Promise.all(
    [traces, ...runtime.features].map(async (feature): Promise<SendResult> => {
      try {
        return (await feature.send?.(runtime, now)) ?? {};
      } catch (error) {
        logFault(runtime.home, feature.name, error);
        return { left: [`${feature.name}: ${errorMessage(error)}`] };
      }
    }),
  );
  const waits = results.flatMap(({ againInMs }) => againInMs ?? []);
  return {
    againInMs: waits.length > 0 ? Math.min(...waits) : undefined,
    left: results.flatMap(({ left }) => left ?? []),
  };
}
