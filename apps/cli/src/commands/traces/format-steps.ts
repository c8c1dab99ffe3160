import { printable, printableLine } from "@tracenote/redact";
import type { Step } from "@tracenote/schema";
import { fit, formatDuration, type Screen } from "@tracenote/terminal";
import { formatTokens, toneOf } from "./format-values.js";

/** One line a step, under its parent, with its duration in the margin. What went wrong follows on a line of its own. */
export function formatSteps(steps: readonly Step[], screen: Screen, full: boolean): string[] {
  const { paint, width } = screen;
  const ids = new Set(steps.map(({ id }) => id));
  const children = new Map<string | undefined, Step[]>();
  for (const step of steps) {
    const parent = step.parent_id !== undefined && ids.has(step.parent_id) ? step.parent_id : undefined;
    if (!children.get(parent)?.push(step)) children.set(parent, [step]);
  }

  const lines: string[] = [];
  const add = (step: Step, branch: string, indent: string) => {
    const margin = (step.duration_ms === undefined ? "" : formatDuration(step.duration_ms)).padStart(6);
    const label = printableLine(step.action === "user_prompt" ? "Prompt" : step.description);
    const exit = step.tool?.exit_code ? `, exit ${step.tool.exit_code}` : "";
    const status = step.status === "ok" ? "" : ` [${step.status}${exit}]`;
    const detail = step.llm ? formatTokens(step.llm) : printableLine(step.input_preview ?? "");
    const room = Math.max(20, width - margin.length - branch.length - label.length - status.length - 4);
    const head = `${paint("dim", `${margin}  ${branch}`)}${paint(step.llm ? "dim" : "bold", label)}${paint(toneOf(step.status), status)}`;
    lines.push(detail ? `${head}  ${paint(step.llm && "dim", fit(detail, room))}` : head);

    // Taken out as they are printed, so that steps which share an id cannot loop.
    const below = children.get(step.id) ?? [];
    children.delete(step.id);
    const lead = `${" ".repeat(8)}${indent}${below.length > 0 ? "│ " : "  "}`;
    const outcome = step.error?.message ?? (full || step.status === "denied" ? step.output_preview : undefined) ?? "";
    for (const text of full
      ? printable(outcome).split("\n")
      : [fit(printableLine(outcome), Math.max(20, width - lead.length))]) {
      if (text) lines.push(paint("dim", lead) + paint(step.status === "ok" ? undefined : toneOf(step.status), text));
    }
    for (const [i, child] of below.entries()) {
      const isLast = i === below.length - 1;
      add(child, indent + (isLast ? "└─ " : "├─ "), indent + (isLast ? "   " : "│  "));
    }
  };
  for (const step of children.get(undefined) ?? []) add(step, "", "");
  return lines;
}
