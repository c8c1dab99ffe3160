import { truncate } from "@tracenote/redact";
import type { Step } from "@tracenote/schema";
import { endOf, type StepNode } from "./step-node.js";
import type { Turn } from "./turns.js";

export interface Previews {
  input: number;
  output: number;
}

/** The step of a prompt. `work` is what the main agent did in its turn, in order. */
export function promptStep(turn: Turn, work: readonly StepNode[], previews: Previews, isOver: boolean): StepNode {
  const lastReply = work.findLast(({ step }) => step.llm && step.output_preview);
  const lastTool = work.findLast(({ step }) => step.tool);
  const isAnswered = lastReply?.isAnswer && lastReply.order >= (lastTool?.order ?? 0);
  const lastWords = isAnswered ? lastReply.step.output_preview : undefined;
  const answer = (turn.end?.whole_turn ? lastWords : undefined) ?? turn.end?.answer ?? lastWords;
  const status = statusOf(turn, answer !== undefined, isOver);
  const lastError = turn.errors.at(-1);

  const workEnd = work.reduce((time, node) => Math.max(time, endOf(node)), Math.max(turn.at, lastError?.at ?? 0));
  const end = turn.end?.at ?? (turn.interrupted || lastError ? workEnd : (turn.sessionEnd?.at ?? workEnd));
  const step: StepNode["step"] = {
    action: "user_prompt",
    description: "User prompt",
    duration_ms: status === "running" ? undefined : Math.max(0, end - turn.at),
    status,
    input_preview: truncate(turn.prompt, previews.input),
    output_preview: answer ?? (status === "running" ? undefined : lastToolSummary(lastTool, turn, previews.output)),
    error: status === "error" ? lastError?.error : undefined,
  };
  return { step, at: turn.at, order: turn.order };
}

function statusOf(turn: Turn, isAnswered: boolean, isOver: boolean): Step["status"] {
  const reason = turn.sessionEnd?.reason;
  const lastError = turn.errors.at(-1);
  if (turn.end && !(lastError && !lastError.row && lastError.at > turn.end.at)) return "ok";
  if (turn.isLast && !isOver && !turn.interrupted && lastError?.error.recoverable !== false) return "running";
  if (reason === "error" || reason === "timeout") return "error";
  if (lastError && !(lastError.error.recoverable && reason === "complete")) return "error";
  if (turn.interrupted) return "cancelled";
  // The older Copilot has no event for the end of a turn, and a transcript has none either.
  return isAnswered || reason === "complete" ? "ok" : "cancelled";
}

/** Stands in for a final answer: `bash -> All 42 tests passed (session ended: complete)`. */
function lastToolSummary(node: StepNode | undefined, turn: Turn, max: number): string | undefined {
  if (!node?.step.tool) return undefined;
  const { tool, output_preview, status } = node.step;
  const result = output_preview ?? node.resultType ?? (status === "ok" ? "success" : status);
  const ending = turn.sessionEnd ? ` (session ended: ${turn.sessionEnd.reason ?? "unknown"})` : "";
  return truncate(`${truncate(`${tool.name} -> ${result}`, Math.max(max - ending.length, max >> 2))}${ending}`, max);
}
