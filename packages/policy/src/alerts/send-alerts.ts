import { loadConfig, type Runtime, type SendResult } from "@tracenote/connector";
import { flushQueue, outboxStatus, type Route } from "@tracenote/transport";
import { ALERT_VERSION, type Alert } from "./alert.js";
import { ALERT_QUEUE_KIND, alertQueue } from "./alert-queue.js";
import { type Channel, configChannels, envChannels } from "./channels.js";
import { deliverAlert } from "./deliver-alert.js";

const DEADLINE_MS = 10_000;
/** While a channel is down, a worker that stays alive for other reasons tries it this seldom. */
const RETRY_MS = 60_000;

const retryAt = new Map<string, number>();

/** The channels whose addresses this process knows. */
export function knownChannels({ home, env, checker }: Runtime): Channel[] {
  return [...configChannels(loadConfig(home, undefined, env, checker)), ...envChannels(env)];
}

/** Delivers what waits in the outbox, each channel by itself. */
export async function sendAlerts(runtime: Runtime, now: boolean): Promise<SendResult> {
  const waiting = outboxStatus(runtime.home).filter(({ kind, pending }) => kind === ALERT_QUEUE_KIND && pending > 0);
  if (waiting.length === 0) return {};
  const known = knownChannels(runtime).map((channel) => ({ channel, queue: alertQueue(runtime.home, channel) }));

  const lines = waiting.map(async ({ path, endpoint, pending }) => {
    const { channel, queue } = known.find(({ queue }) => queue.dir === path) ?? {};
    if (!channel || !queue) {
      return [
        `${pending} waiting for ${endpoint}, which is not set here as it was. Set it, or delete ${path} to discard them.`,
      ];
    }
    if (!now && Date.now() < (retryAt.get(path) ?? 0)) return [];
    const { left, dropped, dropReason } = await flushQueue(queue, routeTo(channel, runtime), DEADLINE_MS);
    retryAt.set(path, left.length > 0 ? Date.now() + RETRY_MS : 0);
    const still = left.map(({ pending, lastError }) => `${pending} waiting for ${endpoint}: ${lastError}`);
    return dropped > 0 ? [...still, `${dropped} for ${endpoint} given up on: ${dropReason}`] : still;
  });
  return { left: (await Promise.all(lines)).flat() };
}

function routeTo(channel: Channel, runtime: Runtime): Route {
  return {
    maxRecords: 1,
    maxBytes: 1,
    async send([record], _, signal) {
      const alert = JSON.parse(String(record)) as Alert;
      if (alert.version <= ALERT_VERSION) return deliverAlert(alert, channel, runtime, signal);
      const message = "Written by a newer version of Tracenote, and left as it is; upgrade to deliver it.";
      return { kind: "failed", failure: { message, retryable: false } };
    },
  };
}
