import { defaultRedactor } from "@tracenote/redact";
import type { Step, Trace } from "@tracenote/schema";

const FIRST_STEPS = 30;
const LAST_STEPS = 120;
const MAX_TEXT = 300;

const brief = (text: string | undefined) => text && defaultRedactor.preview(text, MAX_TEXT);

/** What a reviewing model is sent: the start and the end of the run, bounded, with steps numbered from 1. */
export function describeTrace(trace: Trace): string {
  const { steps } = trace;
  const shown = steps.flatMap((step, i) =>
    i < FIRST_STEPS || i >= steps.length - LAST_STEPS ? [describeStep(step, i + 1)] : [],
  );
  return JSON.stringify({
    name: brief(trace.name),
    status: trace.status,
    task: brief(trace.input_summary),
    answer: brief(trace.output_summary),
    errors: trace.errors.slice(-5).map(({ message }) => brief(message)),
    steps_left_out: steps.length - shown.length,
    steps: shown,
  });
}

function describeStep(step: Step, number: number) {
  return {
    number,
    action: brief(step.tool?.name ?? step.action),
    status: step.status,
    exit_code: step.tool?.exit_code,
    input: brief(step.input_preview ?? step.description),
    output: brief(step.output_preview),
    error: brief(step.error?.message),
  };
}
