import type { Step, Trace } from "@tracenote/schema";
import { totalTokens } from "../ui/format.js";

export interface StepNode {
  step: Step;
  /** Its position in `trace.steps`. Ids come from outside, and may repeat. */
  index: number;
  parent: StepNode | undefined;
  children: StepNode[];
  depth: number;
  /** Milliseconds from the trace's start. A step with no duration lasts as long as its children, or is still running. */
  start: number;
  end: number;
  /** Of the step and all beneath it. */
  tokens?: number;
  cost?: number;
}

/** The steps in reading order: each followed by its children, and siblings by start time. */
export function buildStepTree(trace: Trace, costs: Record<number, number>): StepNode[] {
  const origin = Date.parse(trace.current_datetime);
  const nodes = trace.steps.map((step, index): StepNode => {
    const start = Date.parse(step.started_at) - origin;
    const isOpen = step.status === "running" && step.duration_ms === undefined;
    const end = isOpen ? Math.max(start, trace.duration * 1000) : start + (step.duration_ms ?? 0);
    const tokens = totalTokens(step.llm ?? {});
    return { step, index, parent: undefined, children: [], depth: -1, start, end, tokens, cost: costs[index] };
  });
  nodes.sort((a, b) => a.start - b.start);
  const byId = new Map<string | undefined, StepNode>(nodes.toReversed().map((node) => [node.step.id, node]));
  for (const node of nodes) byId.get(node.step.parent_id)?.children.push(node);

  // No recursion, since a chain may be thousands deep. Steps that are each other's parents come last, as roots.
  const ordered: StepNode[] = [];
  for (const root of [...nodes.filter(({ step }) => !byId.has(step.parent_id)), ...nodes]) {
    if (root.depth >= 0) continue;
    root.depth = 0;
    const stack = [root];
    for (let node = stack.pop(); node; node = stack.pop()) {
      ordered.push(node);
      node.children = node.children.filter((child) => child.depth < 0);
      for (const child of node.children.toReversed())
        stack.push(Object.assign(child, { parent: node, depth: node.depth + 1 }));
    }
  }
  for (const { parent, end, tokens, cost } of ordered.toReversed()) {
    if (!parent) continue;
    if (parent.step.duration_ms === undefined) parent.end = Math.max(parent.end, end);
    if (tokens !== undefined) parent.tokens = (parent.tokens ?? 0) + tokens;
    if (cost !== undefined) parent.cost = (parent.cost ?? 0) + cost;
  }
  return ordered;
}

/** The rows to draw: with `matches`, the steps that match and their ancestors; less whatever is inside a folded step. */
export function visibleRows(
  nodes: StepNode[],
  folded: ReadonlySet<string>,
  matches?: (node: StepNode) => boolean,
): StepNode[] {
  const kept = new Set<StepNode | undefined>();
  if (matches)
    for (const node of nodes.toReversed()) if (kept.has(node) || matches(node)) kept.add(node).add(node.parent);
  let foldedDepth = Infinity;
  return nodes.filter((node) => {
    if (node.depth > foldedDepth) return false;
    foldedDepth = folded.has(node.step.id) ? node.depth : Infinity;
    return !matches || kept.has(node);
  });
}
