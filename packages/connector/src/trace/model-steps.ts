import type { EventOf, LlmCall } from "@tracenote/schema";
import type { StepNode } from "./step-node.js";
import type { Timeline } from "./timeline.js";
import type { Turns } from "./turns.js";
import { unlistedCalls } from "./unlisted-calls.js";

/** One step for each model call, however many rows told of it. */
export function modelSteps(timeline: Timeline, turns: Turns): StepNode[] {
  const calls = new Map<string, StepNode>();
  for (const event of timeline.all("llm_call")) {
    const node = calls.get(event.id) ?? newNode(event, turns);
    calls.set(event.id, node);
    const known = Object.entries(event.llm).filter(([, value]) => value !== undefined);
    const llm: LlmCall = Object.assign(
      node.step.llm ?? { provider: "unknown", model: "unknown" },
      Object.fromEntries(known),
    );
    node.step.llm = llm;
    node.step.description = `Model: ${llm.model}`;
    node.step.output_preview = event.answer ?? node.step.output_preview;
    if (event.duration_ms !== undefined) node.step.duration_ms = event.at - node.at;
    if (event.final !== undefined) node.isAnswer = event.final && node.isAnswer !== false;
  }
  const listed = [...calls.values()];
  return [...listed, ...unlistedCalls(timeline, listed)];
}

function newNode(event: EventOf<"llm_call">, turns: Turns): StepNode {
  return {
    step: { action: "llm_call", description: "", status: "ok" },
    at: Math.max(0, event.at - (event.duration_ms ?? 0)),
    // Sorted by when its reply began to arrive: just ahead of the tools that it asked for.
    order: event.at - 0.5,
    turn: turns.of(event),
    agentId: event.agent_id,
  };
}
