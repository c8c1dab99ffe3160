import { createHash } from "node:crypto";
import type { ErrorDetail, Trace } from "@tracenote/schema";
import { describeStep, describeTrace, type SpanDescription } from "./gen-ai-attributes.js";
import { keyValues, type Span } from "./otlp-types.js";

const INTERNAL = 1;
const CLIENT = 3;
const UNSET = 0;
const ERROR = 2;

/** Ids are derived, not drawn, so that a repeated request holds the same spans and a child can name its parent. */
const hexId = (length: number, ...parts: unknown[]) =>
  createHash("sha256").update(parts.join("\n")).digest("hex").slice(0, length);

/** One span for the trace, and one below it for each step. Nested traces share the trace id of the outermost. */
export function traceSpans(trace: Trace): Span[] {
  const traceId = hexId(32, trace.root_id ?? trace.parent_id ?? trace.id);
  const rootId = hexId(16, trace.id, ...(trace.part ? ["part", trace.part] : []));
  const stepId = (id: string) => hexId(16, trace.id, "step", id);
  const outer = trace.part ? trace.id : trace.parent_id;

  const root: Span = {
    traceId,
    spanId: rootId,
    parentSpanId: outer && hexId(16, outer),
    ...spanBody(
      describeTrace(trace),
      trace.current_datetime,
      trace.duration * 1000,
      trace.errors,
      trace.status === "error",
    ),
  };
  const steps = trace.steps.map((step) => ({
    traceId,
    spanId: stepId(step.id),
    parentSpanId: step.parent_id ? stepId(step.parent_id) : rootId,
    ...spanBody(
      describeStep(step),
      step.started_at,
      step.duration_ms ?? 0,
      step.error ? [step.error] : [],
      step.status === "error",
    ),
  }));
  return [root, ...steps];
}

function spanBody(
  span: SpanDescription,
  startedAt: string,
  durationMs: number,
  errors: ErrorDetail[],
  failed: boolean,
) {
  const start = BigInt(Date.parse(startedAt)) * 1_000_000n;
  const end = String(start + BigInt(Math.round(durationMs * 1e6)));
  const cause = errors.at(-1);
  return {
    name: span.name,
    kind: span.isClient ? CLIENT : INTERNAL,
    startTimeUnixNano: String(start),
    endTimeUnixNano: end,
    attributes: keyValues({ ...span.attributes, "error.type": failed ? (cause?.error_type ?? "_OTHER") : undefined }),
    events: errors.map((error) => ({
      timeUnixNano: end,
      name: "exception",
      attributes: keyValues({
        "exception.type": error.error_type,
        "exception.message": error.message,
        "exception.stacktrace": error.stack_trace,
      }),
    })),
    status: failed ? { code: ERROR, message: cause?.message } : { code: UNSET },
  };
}
