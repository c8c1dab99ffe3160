import type { Runtime } from "@tracenote/connector";
import { ALERT_VERSION, type Alert } from "./alert.js";
import { deliverAlert } from "./deliver-alert.js";
import { knownChannels } from "./send-alerts.js";

/** Sends a test alert to every channel at once, past the outbox and the rate limit. */
export function testChannels(runtime: Runtime): Promise<{ name: string; problem?: string }[]> {
  const time = new Date().toISOString();
  const alert: Alert = {
    version: ALERT_VERSION,
    id: `test-${time}`,
    kind: "test",
    time,
    title: "This is a test alert",
  };
  const deadline = new AbortController();
  // Not `AbortSignal.timeout`: this timer must keep the process alive, since a request does not.
  const timer = setTimeout(() => deadline.abort(new Error("No reply within 10 seconds")), 10_000);
  const results = knownChannels(runtime).map(async (channel) => {
    const outcome = await deliverAlert(alert, channel, runtime, deadline.signal);
    const problem =
      outcome.kind === "failed" ? outcome.failure.message : outcome.kind === "rejected" ? outcome.reason : undefined;
    return { name: channel.name, problem };
  });
  return Promise.all(results).finally(() => clearTimeout(timer));
}
