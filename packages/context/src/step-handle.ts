import type { Redactor } from "@tracenote/redact";
import type { LlmCall, Step } from "@tracenote/schema";
import { TOKEN_FIELDS } from "@tracenote/schema/usage";
import { errorDetail } from "./error-detail.js";
import { isoTime } from "./iso-time.js";
import type { TraceBuilder } from "./trace-builder.js";
import type { Hold } from "./waiting-traces.js";

/** What is known when a step starts. Every value is redacted and shortened. */
export interface StepStart {
  /** What kind of step it is, such as `retrieval`. Default: `llm_call` with `llm`, `tool_use` with `tool`, else `step`. */
  action?: string | undefined;
  input?: unknown;
  /** The name of the tool that the step runs. */
  tool?: string | undefined;
  /** For a model call that no provider package records. */
  llm?: LlmCall | undefined;
  /** Makes the trace wait for this step if its function returns first. The step must then be ended without fail. */
  waits?: boolean | undefined;
}

/** What is known when a step ends. */
export interface StepEnd {
  output?: unknown;
  /** Default: `error` with an `error`, else `ok`. */
  status?: "ok" | "error" | "denied" | "cancelled" | undefined;
  error?: unknown;
  /** Replaces the one given at the start. */
  llm?: LlmCall | undefined;
  /** Default: the time since the step started. */
  durationMs?: number | undefined;
}

const MEASURES = ["temperature", "latency_ns", "time_to_first_chunk_ms"] as const;
const STATUSES: unknown[] = ["ok", "error", "denied", "cancelled"];

/** A step that has started. */
export class StepHandle {
  readonly #startedAt = performance.now();

  /** @internal */
  constructor(
    /** The step as it will be recorded. Whatever is written here must be redacted first. */
    readonly record: Step,
    /** @internal Present if the trace waits for this step. */
    readonly hold: Hold | undefined,
    /** The trace that the step is in. */
    readonly trace: TraceBuilder,
    private readonly maxLength: number,
    private readonly onEnd: () => void,
  ) {}

  get elapsedMs(): number {
    return performance.now() - this.#startedAt;
  }

  /** Only the first call counts. */
  end({ output, error, status, llm, durationMs }: StepEnd = {}): void {
    const step = this.record;
    if (step.status !== "running") return;
    step.duration_ms = isMeasure(durationMs) ? durationMs : Math.round(this.elapsedMs * 1000) / 1000;
    step.status = status && STATUSES.includes(status) ? status : error === undefined ? "ok" : "error";
    if (output !== undefined) step.output_preview = this.trace.sink.redactor.previewValue(output, this.maxLength);
    if (error !== undefined) step.error = errorDetail(error, this.trace.sink.redactor, true);
    if (llm) step.llm = cleanCall(llm, this.trace.sink.redactor);
    this.onEnd();
  }

  fail(error: unknown): void {
    this.end({ error, status: "error" });
  }

  /** @internal Gives the step what is known so far, or what became known after its end. */
  update(llm: LlmCall): void {
    this.record.llm = cleanCall(llm, this.trace.sink.redactor);
  }
}

export function newStep(
  id: string,
  description: string,
  start: StepStart,
  redactor: Redactor,
  maxLength: number,
): Step {
  const { action, input, tool, llm } = start;
  const step: Step = {
    id,
    action: action ? redactor.previewValue(action, 100) : llm ? "llm_call" : tool ? "tool_use" : "step",
    description: redactor.previewValue(description, 500),
    started_at: isoTime(Date.now()),
    status: "running",
  };
  if (input !== undefined) step.input_preview = redactor.previewValue(input, maxLength);
  if (tool) step.tool = { name: redactor.previewValue(tool, 200), files: [] };
  if (llm) step.llm = cleanCall(llm, redactor);
  return step;
}

/** A copy with only what the schema allows: one count that is no number would get the whole trace rejected. */
function cleanCall(call: LlmCall, redactor: Redactor): LlmCall {
  const clean: LlmCall = {
    provider: redactor.previewValue(call.provider, 100),
    model: redactor.previewValue(call.model, 200),
  };
  for (const field of TOKEN_FIELDS) {
    const count = call[field];
    if (isMeasure(count) && Number.isInteger(count)) clean[field] = count;
  }
  for (const field of MEASURES) if (isMeasure(call[field])) clean[field] = call[field];
  return clean;
}

/** The bound keeps sums exact. */
function isMeasure(value: unknown): value is number {
  return typeof value === "number" && value >= 0 && value < 2 ** 48;
}
