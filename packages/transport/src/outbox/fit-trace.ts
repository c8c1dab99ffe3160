import { truncate } from "@tracenote/redact";
import type { ErrorDetail, Step, Trace } from "@tracenote/schema";

/** The most that one trace takes up on the way to an endpoint. */
const MAX_TRACE_BYTES = 950_000;
const PREVIEW_LENGTHS = [4000, 1000, 200, 50, 0];
/** Names and messages say what happened, so they keep this much when the previews are gone. */
const SHORTEST_LABEL = 100;

const fits = (json: string) => json.length * 3 <= MAX_TRACE_BYTES || Buffer.byteLength(json) <= MAX_TRACE_BYTES;

/**
 * A trace's JSON, within `MAX_TRACE_BYTES`. Previews are shortened step by step; if that is not enough, steps
 * are left out of the middle and counted in `omitted_steps`. `llm_usage` always covers the whole trace.
 */
export function fitTrace(trace: Trace, whole = JSON.stringify(trace)): string {
  let json = whole;
  let short = trace;
  for (const length of PREVIEW_LENGTHS) {
    if (fits(json)) return json;
    short = shorten(trace, length);
    json = JSON.stringify(short);
  }
  const { steps, errors } = short;
  for (let keep = Math.max(steps.length, errors.length); keep > 0 && !fits(json); ) {
    keep = Math.floor(keep * Math.min(0.95, MAX_TRACE_BYTES / Buffer.byteLength(json)));
    const kept = bothEnds(steps, keep);
    const omitted_steps = Number(trace.omitted_steps ?? 0) + steps.length - kept.length;
    json = JSON.stringify({ ...short, steps: kept, errors: bothEnds(errors, keep), omitted_steps });
  }
  return json;
}

function shorten(trace: Trace, length: number): Trace {
  const preview = (text?: string) => (text && truncate(text, length)) || undefined;
  const label = (text: string, least = SHORTEST_LABEL) => truncate(text, Math.max(length, least));
  const summary = (text?: string) => text && label(text, 1000);
  const error = (detail: ErrorDetail) => ({
    ...detail,
    message: label(detail.message),
    stack_trace: preview(detail.stack_trace),
  });
  const step = (full: Step): Step => ({
    ...full,
    description: label(full.description),
    input_preview: preview(full.input_preview),
    output_preview: preview(full.output_preview),
    error: full.error && error(full.error),
    tool: full.tool && { ...full.tool, files: full.tool.files.slice(0, Math.max(length, SHORTEST_LABEL)) },
  });
  return {
    ...trace,
    name: label(trace.name, 500),
    description: label(trace.description, 1000),
    input_summary: summary(trace.input_summary),
    output_summary: summary(trace.output_summary),
    steps: trace.steps.map(step),
    errors: trace.errors.map(error),
  };
}

function bothEnds<T>(items: T[], count: number): T[] {
  if (items.length <= count) return items;
  return [...items.slice(0, Math.ceil(count / 2)), ...items.slice(items.length - Math.floor(count / 2))];
}
