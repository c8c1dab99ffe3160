import type { Step } from "@tracenote/schema";
import { align } from "./align.js";
import { modelSteps } from "./model-steps.js";
import { type Previews, promptStep } from "./prompt-step.js";
import type { StepNode } from "./step-node.js";
import { subagentParents } from "./subagents.js";
import { append, type Timeline } from "./timeline.js";
import { toolSteps } from "./tool-steps.js";
import type { Turn, Turns } from "./turns.js";

const byOrder = (a: StepNode, b: StepNode) => a.order - b.order || a.at - b.at;

/** The step tree, parents before their children: a prompt holds its turn's work, and a call holds its subagent's. */
export function buildSteps(timeline: Timeline, turns: Turns, previews: Previews, isOver: boolean): Step[] {
  const work = [
    ...modelSteps(timeline, turns),
    ...toolSteps(timeline, turns, isOver),
    ...compactionSteps(timeline, turns),
  ];
  const agents = subagentParents(timeline, turns, work, isOver);
  const nodes = [...new Set([...work, ...agents.values()])].sort(byOrder);

  const children = new Map<StepNode | Turn | undefined, StepNode[]>();
  for (const node of nodes) append(children, node.agentId ? agents.get(node.agentId) : node.turn, node);
  const roots = children.get(undefined) ?? [];
  for (const turn of turns.list) {
    const node = promptStep(turn, children.get(turn) ?? [], previews, isOver);
    children.set(node, children.get(turn) ?? []);
    roots.push(node);
  }

  const steps: Step[] = [];
  const placed = new Set<StepNode>();
  const place = (node: StepNode, parent_id?: string) => {
    if (placed.has(node)) return;
    placed.add(node);
    const id = `s${steps.length + 1}`;
    const { action, description, ...rest } = node.step;
    steps.push({ id, parent_id, action, description, started_at: new Date(node.at).toISOString(), ...rest });
    for (const child of children.get(node) ?? []) place(child, id);
  };
  for (const node of roots.sort(byOrder)) place(node);
  // Subagents that name each other as their starter belong to no tree, but are not lost.
  for (const node of nodes) place(node);
  return steps;
}

function compactionSteps(timeline: Timeline, turns: Turns): StepNode[] {
  const sightings = align(
    timeline.hooked("compaction"),
    timeline.copied("compaction"),
    ({ agent_id }) => agent_id ?? "",
    timeline.first,
  );
  return sightings.flatMap(({ hooked, copied }) => {
    const event = hooked ?? copied;
    if (!event) return [];
    const description = event.trigger ? `Compaction (${event.trigger})` : "Compaction";
    const turn = event.trigger === "manual" ? undefined : turns.of(event);
    return {
      step: { action: "compaction", description, status: "ok" },
      at: event.at,
      order: copied?.at ?? event.at,
      turn,
      agentId: event.agent_id,
    };
  });
}
