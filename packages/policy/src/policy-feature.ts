import type { Feature } from "@tracenote/connector";
import type { StuckOn } from "./alerts/find-alerts.js";
import { queueAlerts } from "./alerts/queue-alerts.js";
import { sendAlerts } from "./alerts/send-alerts.js";
import { checkPolicy } from "./check-policy.js";

/** Alerts and `doctor`'s checks. What makes a thread stuck is another package's knowledge, so it is handed in. */
export function policyFeature(stuckOn?: StuckOn): Feature {
  return {
    name: "policy",
    update: (sessions, runtime) => queueAlerts(sessions, runtime, stuckOn),
    send: sendAlerts,
    check: checkPolicy,
  };
}
