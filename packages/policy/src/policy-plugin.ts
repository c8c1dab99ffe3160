import type { HookPlugin } from "@tracenote/connector/hook";
import { watchForAlerts } from "./alerts/watch-for-alerts.js";
import { guardCall } from "./guard/guard-call.js";

/** List it before any other plug-in that can deny, so that the policy decides first. */
export const policyPlugin: HookPlugin = {
  name: "policy",
  onEvent(context) {
    const { raw } = context;
    const verdict = raw.type === "tool_start" ? guardCall(context, raw.request) : undefined;
    return watchForAlerts(context, verdict?.decision?.decision === "deny") ? { ...verdict, wake: true } : verdict;
  },
};
