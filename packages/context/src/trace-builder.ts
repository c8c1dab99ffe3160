import type { ErrorDetail, Step, Trace } from "@tracenote/schema";
import type { Revisions } from "@tracenote/transport";
import { storage, waiting } from "./active-trace.js";
import { errorDetail } from "./error-detail.js";
import { followGenerator, isGenerator } from "./follow-generator.js";
import { followResult } from "./follow-result.js";
import { isoTime } from "./iso-time.js";
import type { TraceOptions, TraceSink } from "./options.js";
import { newStep, type StepEnd, StepHandle, type StepStart } from "./step-handle.js";
import { StepList } from "./step-list.js";
import { newTraceId } from "./trace-id.js";
import { Hold, type Occasion, type Place } from "./waiting-traces.js";

const MAX_NAME = 500;
const MAX_DESCRIPTION = 2000;
const MAX_ERRORS = 100;
const MAX_TAGS = 100;

/** One trace while it is being recorded. Everything given to it is redacted and shortened, and no method throws. */
export class TraceBuilder {
  readonly id: string = newTraceId();
  /** The id of the outermost trace around this one, or its own. */
  readonly rootId: string;
  /** @internal */
  place: Place | undefined;
  readonly #parentId: string | undefined;
  readonly #maxLength: number;
  readonly #startedOn = Date.now();
  readonly #startedAt = performance.now();
  readonly #steps = new StepList();
  readonly #errors: ErrorDetail[] = [];
  /** What the trace waits for, and the step, if any, that each stands for. */
  #holds: Map<Hold, Step | undefined> | undefined;
  #endedAt = 0;
  #status: Trace["status"] = "running";
  #input: string | undefined;
  #output: string | undefined;
  #tags: Map<string, string> | undefined;
  #revisions: Revisions | undefined;
  #isOneStep = false;
  #hasReturned = false;

  /** @internal Use `tracer.startTrace()`. */
  constructor(
    private readonly name: string,
    /** @internal */
    readonly sink: TraceSink,
    /** @internal */
    readonly options: TraceOptions,
    parent = storage.getStore(),
  ) {
    this.#parentId = parent?.id;
    this.rootId = parent?.rootId ?? this.id;
    this.#maxLength = options.maxSummaryLength ?? sink.defaults.maxSummaryLength ?? 500;
    if (sink.defaults.tags) this.setTags(sink.defaults.tags);
    if (options.tags) this.setTags(options.tags);
  }

  /** Whether the trace has ended, and waits for nothing. */
  get isClosed(): boolean {
    return this.#status !== "running" && !this.#holds?.size;
  }

  /** Runs `work` inside this trace: model calls become its steps, and traces started there its children. */
  run<Result>(work: () => Result): Result {
    return storage.run(this, work);
  }

  setInput(value: unknown): this {
    this.#input = this.#preview(value);
    return this;
  }

  setOutput(value: unknown): this {
    this.#output = this.#preview(value);
    return this;
  }

  setTag(name: string, value: string | number | boolean): this {
    const key = this.sink.redactor.previewValue(name, 100);
    this.#tags ??= new Map();
    if (this.#tags.size < MAX_TAGS || this.#tags.has(key)) {
      this.#tags.set(key, this.sink.redactor.previewNamed(key, value, MAX_NAME));
    }
    return this;
  }

  setTags(tags: Readonly<Record<string, string | number | boolean>>): this {
    for (const name in tags) if (tags[name] !== undefined) this.setTag(name, tags[name]);
    return this;
  }

  /** Notes an error that the code dealt with. The trace's status stays as it is. */
  recordError(error: unknown): this {
    if (this.#errors.length < MAX_ERRORS) this.#errors.push(errorDetail(error, this.sink.redactor, true));
    return this;
  }

  /**
   * Starts a step, to be ended through its handle. If the trace ends first, the step shows as cancelled until then.
   * A step that starts after the trace has been sent becomes a trace of its own, below this one.
   */
  startStep(description: string, start: StepStart = {}): StepHandle {
    if (this.isClosed) {
      const { autoSend, onTrace, maxSummaryLength } = this.options;
      const late = new TraceBuilder(description, this.sink, { autoSend, onTrace, maxSummaryLength }, this);
      return late.startOnlyStep(description, start);
    }
    const id = String(this.#steps.kept.length + this.#steps.omitted + 1);
    const step = newStep(id, description, start, this.sink.redactor, this.#maxLength);
    const isKept = this.#steps.add(step);
    const hold = start.waits ? this.hold(step) : undefined;
    return new StepHandle(step, hold, this, this.#maxLength, () => {
      if (!isKept) this.#steps.fold(step);
      if (this.#isOneStep && step.error) {
        this.#status = "error";
        this.#errors.push({ ...step.error, recoverable: false });
      }
      if (hold) hold.release();
      else this.#changed();
    });
  }

  /** @internal Starts the one step of this trace, which then ends as the step does. */
  startOnlyStep(description: string, start: StepStart): StepHandle {
    const handle = this.startStep(description, { ...start, waits: true });
    if (!start.waits) handle.hold?.idle();
    this.#isOneStep = true;
    this.end();
    return handle;
  }

  /** Adds a step that is already over. */
  addStep(description: string, step: StepStart & StepEnd = {}): this {
    const handle = this.startStep(description, step);
    const { durationMs = 0 } = step;
    if (durationMs > 0 && durationMs < Date.now())
      handle.record.started_at = isoTime(Math.round(Date.now() - durationMs));
    handle.end(step);
    return this;
  }

  /** Runs `work` as a step, and gives back what it returns or throws. */
  step<Result>(description: string, work: () => Result, start?: StepStart): Result {
    const handle = this.startStep(description, start);
    const keepsOutput = this.options.captureOutput ?? this.sink.defaults.captureOutput ?? true;
    const end = (output?: unknown) => handle.end(keepsOutput ? { output } : {});
    return followResult(this, work, { end, fail: (error) => handle.fail(error) });
  }

  /** Ends the trace. It is sent once the model calls that are still open in it have ended too. */
  end(output?: unknown): void {
    if (this.#status !== "running") return;
    if (output !== undefined) this.setOutput(output);
    this.#status = "ok";
    this.#changed();
  }

  /** Ends the trace with an error, and sends it at once. */
  fail(error: unknown): void {
    if (this.#status !== "running") return;
    this.#errors.push(errorDetail(error, this.sink.redactor, false));
    this.#status = "error";
    this.#changed();
    if (!this.isClosed) this.#report(this.#isIdle());
  }

  /** The trace as it stands. */
  build(): Trace {
    return this.#build(this.#status === "running" ? () => true : this.#busySteps());
  }

  /** @internal Makes the trace wait until the hold is released. */
  hold(step?: Step): Hold {
    const hold = new Hold(() => {
      if (this.#holds?.delete(hold)) this.#changed();
    });
    this.#holds ??= new Map();
    this.#holds.set(hold, step);
    return hold;
  }

  /** @internal Runs a generator in this trace wherever it is read from, and waits for it. */
  follow(generator: unknown): void {
    if (typeof generator === "object" && generator && isGenerator(generator)) followGenerator(this, generator);
  }

  /** @internal The function has returned something that its caller may never run to the end. */
  outliveCall(): void {
    if (!this.isClosed) waiting.add(this);
  }

  /** @internal The function's own work is done. If the trace is still open, that is for a stream which it returned. */
  noteReturn(): void {
    this.#hasReturned = true;
  }

  /** @internal */
  reportEarly(occasion: Occasion): void {
    const holds = [...(this.#holds?.keys() ?? [])];
    const isAbandoned = occasion === "sweep" && holds.length > 0 && holds.filter((hold) => !hold.age()).length === 0;
    const isDue = occasion === "flush" && (this.#hasReturned || this.#status !== "running") && this.#isIdle();
    if (occasion === "last" || isAbandoned || isDue) this.#report(true);
  }

  /** @internal Notes a fault of ours. */
  warn(topic: string, error: unknown): void {
    const { error_type, message } = errorDetail(error, this.sink.redactor, true);
    this.sink.warn(topic, `${topic} failed with ${error_type}: ${message}`);
  }

  #preview(value: unknown): string | undefined {
    return value === undefined ? undefined : this.sink.redactor.previewValue(value, this.#maxLength);
  }

  #isIdle(): boolean {
    return [...(this.#holds?.keys() ?? [])].every(({ idleSweeps }) => idleSweeps !== undefined);
  }

  #busySteps(): (step: Step) => boolean {
    const busy = [...(this.#holds ?? [])].flatMap(([hold, step]) => (hold.idleSweeps === undefined ? [step] : []));
    return (step) => busy.includes(step);
  }

  #changed(): void {
    this.#endedAt = performance.now();
    if (this.isClosed) this.#report(true);
    else if (this.#status !== "running") waiting.add(this);
  }

  /** @param isFinal Nothing is expected to happen any more. If something does, the trace is reported again. */
  #report(isFinal: boolean): void {
    if (isFinal) waiting.delete(this);
    const { autoSend = true, onTrace } = this.options;
    try {
      const trace = this.#build(isFinal ? () => false : this.#busySteps());
      if (this.#hasReturned && trace.status === "running") trace.status = "ok";
      // Only a trace that may come again, or has come before, needs what was sent of it remembered.
      const mayChange = !this.isClosed || this.#steps.kept.some(({ status }) => status === "running");
      if (mayChange || this.#revisions) this.#revisions = Object.assign(this.#revisions ?? {}, { isFinal });
      if (autoSend) this.sink.add(trace, this.#revisions, onTrace !== undefined);
      const result = onTrace && storage.run(undefined, onTrace, trace);
      if (result instanceof Promise) result.catch((error) => this.warn("onTrace", error));
    } catch (error) {
      this.warn(onTrace ? "onTrace" : "Recording a trace", error);
    }
  }

  #build(isStillRunning: (step: Step) => boolean): Trace {
    const { redactor } = this.sink;
    const { description } = this.options;
    const endedAt = this.#status === "running" ? performance.now() : this.#endedAt;
    const trace: Trace = {
      schema_version: 1,
      id: this.id,
      name: redactor.previewValue(this.name, MAX_NAME),
      description: description ? redactor.previewValue(description, MAX_DESCRIPTION) : "",
      current_datetime: isoTime(this.#startedOn),
      duration: Math.round((endedAt - this.#startedAt) * 1000) / 1e6,
      status: this.#status,
      steps: this.#steps.kept.map((step) =>
        step.status === "running" ? { ...step, status: isStillRunning(step) ? "running" : "cancelled" } : step,
      ),
      errors: [...this.#errors],
      environment: { framework: "node" },
    };
    const usage = this.#steps.usage();
    if (this.#parentId) trace.parent_id = this.#parentId;
    if (this.#parentId && this.#parentId !== this.rootId) trace.root_id = this.rootId;
    if (this.#input !== undefined) trace.input_summary = this.#input;
    if (this.#output !== undefined) trace.output_summary = this.#output;
    if (usage) trace.llm_usage = usage;
    if (this.#tags) trace.tags = Object.fromEntries(this.#tags);
    if (this.#steps.omitted > 0) trace.omitted_steps = this.#steps.omitted;
    return trace;
  }
}
