import type { ModelOpinion, Review } from "@tracenote/insights";
import { printableLine } from "@tracenote/redact";
import type { Trace } from "@tracenote/schema";
import { fit, type Screen } from "@tracenote/terminal";

const MAX_STEPS = 5;
const NO_FINDINGS = "No findings: no failing last command, false claim, loop, untested edit or cut-off.";
const NOT_YET = "No findings so far. It is still running, and how it ends is judged once it has.";

export function formatReview(trace: Trace, { verdict, findings }: Review, screen: Screen): string {
  const { paint } = screen;
  const head = `${paint("bold", printableLine(trace.name))}\n${paint("dim", printableLine(trace.id))}`;
  if (findings.length === 0) return `${head}\n\n${verdict === "running" ? NOT_YET : paint("green", NO_FINDINGS)}`;
  const blocks = findings.map(({ severity, title, detail, steps }) => {
    const line = severity === "problem" ? paint("red", `Problem: ${title}`) : paint("yellow", `Warning: ${title}`);
    return [line, `  ${detail}`, ...stepLines(trace, steps, screen)].join("\n");
  });
  return [head, ...blocks].join("\n\n");
}

export function formatOpinion(trace: Trace, { model, grade, summary, concerns }: ModelOpinion, screen: Screen): string {
  return [
    screen.paint("bold", `A model's opinion (${printableLine(model)}), which may be wrong: ${grade} out of 5`),
    `  ${printableLine(summary)}`,
    ...concerns.flatMap(({ detail, steps }) => [`  - ${printableLine(detail)}`, ...stepLines(trace, steps, screen)]),
  ].join("\n");
}

function stepLines({ steps }: Trace, ids: string[], { paint, width }: Screen): string[] {
  const lines = ids.slice(0, MAX_STEPS).map((id) => {
    const index = steps.findIndex((step) => step.id === id);
    const { description = "", input_preview = "" } = steps[index] ?? {};
    return `    ${fit(printableLine(`step ${index + 1}: ${description} ${input_preview}`), Math.min(width - 4, 116))}`;
  });
  if (ids.length > MAX_STEPS) lines.push(`    and ${ids.length - MAX_STEPS} more`);
  return lines.map((line) => paint("dim", line));
}
