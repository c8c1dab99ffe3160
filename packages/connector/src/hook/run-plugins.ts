import { printable } from "@tracenote/redact";
import type { AgentEvent } from "@tracenote/schema";
import type { Verdict } from "../hosts/host.js";
import type { HookContext, HookPlugin } from "./plugin.js";

export interface Outcome extends Verdict {
  events: AgentEvent[];
  wake: boolean;
}

/** Adds each plug-in's say on one event to `outcome`. */
export function runPlugins(
  plugins: readonly HookPlugin[],
  context: HookContext,
  outcome: Outcome,
  onFault: (error: unknown, plugin: string) => void,
): void {
  const { event } = context;
  const { redactor, previews } = context.config;
  for (const plugin of plugins) {
    try {
      const result = plugin.onEvent(context);
      if (!result) continue;
      outcome.events.push(...(result.events ?? []));
      outcome.wake ||= result.wake === true;
      outcome.context = joinText(outcome.context, result.context, "\n\n");
      outcome.notice = joinText(outcome.notice, result.notice, "\n");
      if (!result.decision || event.type !== "tool_start") continue;
      outcome.decision = { ...result.decision, reason: printable(redactor.preview(result.decision.reason, 8000)) };
      if (result.decision.decision === "deny") break;
    } catch (error) {
      onFault(error, plugin.name);
    }
  }
  if (outcome.decision && event.type === "tool_start") {
    const { at, agent_id, turn_id, call_id, match } = event;
    const { decision, rule, reason } = outcome.decision;
    const stored = { decision, rule: redactor.preview(rule, 300), reason: redactor.preview(reason, previews.output) };
    outcome.events.push({ type: "decision", at, agent_id, turn_id, call_id, match, ...stored });
  }
}

export function joinText(first: string | undefined, second: string | undefined, gap: string): string | undefined {
  return second ? (first ? first + gap : "") + printable(second) : first;
}
