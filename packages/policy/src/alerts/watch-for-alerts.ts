import { join } from "node:path";
import type { HookContext } from "@tracenote/connector/hook";
import { logFault, writeAtomic } from "@tracenote/state";
import { composed } from "../composed.js";
import { alertRulesOf } from "../config/settings.js";
import { configChannels, envChannels, notedChannelsDir } from "./channels.js";

/** The hook's whole part in alerts: it tells whether the worker should look now, and sends nothing itself. */
export function watchForAlerts({ home, id, env, config, event }: HookContext, isDenied: boolean): boolean {
  const hasFailed = event.type === "tool_end" && event.status === "error";
  const prompt = event.type === "prompt" ? composed(event.prompt ?? "").toLowerCase() : undefined;
  if (!isDenied && !hasFailed && prompt === undefined && event.type !== "error") return false;
  const rules = alertRulesOf(config);
  if (rules.length === 0) return false;

  const channels = envChannels(env).map(({ name, variant }) => ({ name, variant }));
  try {
    if (channels.length > 0) writeAtomic(join(notedChannelsDir(home), `${id}.json`), JSON.stringify(channels));
  } catch (error) {
    // Thrown, it would take the deny with it.
    logFault(home, "alerts", error);
  }
  if (channels.length + configChannels(config).length === 0) return false;
  return rules.some(
    ({ on = [], keywords = [] }) =>
      (isDenied && on.includes("deny")) ||
      (hasFailed && (on.includes("tool_failure") || on.includes("stuck"))) ||
      keywords.some((word) => prompt?.includes(composed(word).toLowerCase())),
  );
}
