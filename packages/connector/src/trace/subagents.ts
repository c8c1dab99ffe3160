import { endOf, type StepNode } from "./step-node.js";
import type { Timeline } from "./timeline.js";
import type { Turns } from "./turns.js";

/** For each subagent, the step under which its work nests: the call that started it, or else a step of its own. */
export function subagentParents(
  timeline: Timeline,
  turns: Turns,
  nodes: readonly StepNode[],
  isOver: boolean,
): Map<string, StepNode> {
  const parents = new Map<string, StepNode>();
  const launches = nodes.filter(({ step }) => step.tool?.kind === "agent").sort((a, b) => a.order - b.order);
  const byCallId = new Map(nodes.flatMap((node) => (node.callIds ?? []).map((id) => [id, node] as const)));
  const link = (agentId: string | undefined, node: StepNode | undefined) => {
    if (agentId && node && node.agentId !== agentId && !parents.has(agentId)) parents.set(agentId, node);
  };

  for (const node of launches) link(node.launched, node);
  const starts = timeline.all("subagent_start");
  for (const { agent_id, call_id } of starts) if (call_id) link(agent_id, byCallId.get(call_id));

  // Until the transcript says which call it was, subagents are taken to start in the order of their calls.
  const taken = new Set(parents.values());
  const free = launches.filter((node) => !taken.has(node) && node.step.status !== "denied");
  for (const { agent_id, at } of starts) {
    const index = free.findIndex((node) => node.at <= at && (node.step.duration_ms === undefined || endOf(node) >= at));
    if (agent_id && !parents.has(agent_id) && index >= 0) link(agent_id, free.splice(index, 1)[0]);
  }

  const ends = new Map(timeline.all("subagent_end").map((event) => [event.agent_id, event]));
  const sightings = [...starts, ...nodes.map(({ agentId, at }) => ({ agent_id: agentId, at, agent_type: undefined }))];
  for (const { agent_id, at, agent_type } of sightings) {
    if (!agent_id || parents.has(agent_id)) continue;
    const status = ends.has(agent_id) ? "ok" : isOver ? "cancelled" : "running";
    const description = `Subagent: ${agent_type ?? agent_id}`;
    parents.set(agent_id, { step: { action: "subagent", description, status }, at, order: at, turn: turns.of({ at }) });
  }

  // A call that starts a subagent in the background returns at once. The step is the subagent's whole run.
  for (const [agentId, node] of parents) {
    const end = ends.get(agentId);
    if (!end) continue;
    node.step.duration_ms = Math.max(node.step.duration_ms ?? 0, end.at - node.at);
    node.step.output_preview = end.answer ?? node.step.output_preview;
  }
  return parents;
}
