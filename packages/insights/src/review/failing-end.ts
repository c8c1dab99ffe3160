import type { Trace } from "@tracenote/schema";
import { findCommands, unresolvedFailure } from "./commands.js";
import { type Finding, quote } from "./finding.js";

export function failingEnd({ steps }: Trace): Finding[] {
  const failure = unresolvedFailure(findCommands(steps));
  if (!failure) return [];
  const code = failure.step.tool?.exit_code;
  return [
    {
      rule: "ended_on_failure",
      severity: "problem",
      title: "Ended on a failing command",
      detail: `${quote(failure.text)} failed${code ? ` with exit code ${code}` : ""} and did not pass afterwards.`,
      steps: [failure.step.id],
    },
  ];
}

/** A run that is marked as failed, such as a traced function that threw. */
export function recordedFailure({ status, errors, steps }: Trace): Finding[] {
  if (status !== "error") return [];
  const step = steps.findLast((candidate) => candidate.status === "error");
  const error = errors.findLast(({ recoverable }) => !recoverable) ?? errors.at(-1) ?? step?.error;
  return [
    {
      rule: "failed",
      severity: "problem",
      title: "Ended with an error",
      detail: error ? `It stopped on ${quote(`${error.error_type}: ${error.message}`)}.` : "No cause was recorded.",
      steps: step ? [step.id] : [],
    },
  ];
}
