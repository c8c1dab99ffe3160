import type { Step } from "@tracenote/schema";
import type { Turn } from "./turns.js";

/** A step before it has its place in the tree. */
export interface StepNode {
  step: Omit<Step, "id" | "parent_id" | "started_at">;
  at: number;
  /** Sorts it among its siblings. */
  order: number;
  turn?: Turn;
  /** The subagent that made it. */
  agentId?: string;
  /** For a tool: its ids, the subagent that it started, and the host's word for its outcome. */
  callIds?: (string | undefined)[];
  launched?: string;
  resultType?: string;
  /** For a model call: its reply called no tool. */
  isAnswer?: boolean;
}

export const endOf = ({ at, step }: StepNode) => at + (step.duration_ms ?? 0);
