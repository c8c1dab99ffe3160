import type { LlmCall, StepHandle } from "@tracenote/context";
import { contentPreview, MAX_TEXT, messagesPreview } from "./content-preview.js";
import type { Api, CallRequest, Reading } from "./provider.js";

class ReplyReading implements Reading {
  model: Reading["model"];
  usage: Reading["usage"];
  content: unknown;
  error: Reading["error"];
  isComplete = false;
  state: unknown;
  text = "";

  constructor(
    readonly provider: string,
    private readonly keepsText: boolean,
  ) {}

  addText(text: unknown): void {
    if (this.keepsText && typeof text === "string" && this.text.length < MAX_TEXT) this.text += text;
  }
}

/** One model call while it is open. It ends once, whichever observer gets there first, and no method throws. */
export class Call {
  #isOver = false;
  #firstChunkMs: number | undefined;
  #latencyMs: number | undefined;
  readonly #reading: ReplyReading;

  /** @internal */
  constructor(
    /** @internal */
    readonly api: Api,
    readonly request: CallRequest,
    private readonly step: StepHandle,
    private readonly capturesContent: boolean,
  ) {
    this.#reading = new ReplyReading(request.provider, capturesContent);
    if (!capturesContent) return;
    try {
      // Now, because callers go on to add to their list of messages.
      const preview = messagesPreview(request.messages?.() ?? [], step.trace.sink.redactor);
      if (preview) step.record.input_preview = preview;
    } catch {
      // The SDK will say what is wrong with them.
    }
  }

  get isOver(): boolean {
    return this.#isOver;
  }

  get isIdle(): boolean {
    return this.step.hold?.idleSweeps !== undefined;
  }

  /** The provider is being waited for. */
  busy(): void {
    this.step.hold?.busy();
  }

  /** The caller is being waited for, and may never come back. */
  idle(): void {
    this.step.hold?.idle();
  }

  /** Ends the call with its whole reply. One that comes after the end still counts, until the trace is sent. */
  reply(reply: unknown): void {
    try {
      this.api.readReply(reply as never, this.#reading);
    } catch {
      // A reply in an odd shape is still a call.
    }
    if (!this.#isOver) this.end();
    else if (!this.step.trace.isClosed) this.#describe();
  }

  /** Reads a chunk, and says whether the caller is to see it. */
  chunk(chunk: unknown): boolean {
    this.#firstChunkMs ??= Math.round(this.step.elapsedMs * 1000) / 1000;
    try {
      const { usage } = this.#reading;
      this.api.readChunk?.(chunk as never, this.#reading);
      // Kept up to date, in case the rest is never read.
      if (this.#reading.usage !== usage && !this.#isOver) this.step.update(this.#llm());
      return !this.request.change?.hides(chunk as never);
    } catch {
      return true;
    }
  }

  /** The reply, or the stream, has come to its end. */
  end(): void {
    const { error } = this.#reading;
    this.#finish(error ? "error" : "ok", error);
  }

  /** The caller has stopped before the end. */
  cancel(): void {
    if (this.#reading.isComplete) this.end();
    else this.#finish("cancelled");
  }

  fail(error: unknown): void {
    const isAbort =
      this.request.signal?.aborted || (error as Error | undefined)?.constructor?.name === "APIUserAbortError";
    if (isAbort) this.cancel();
    else this.#finish("error", error ?? "The call failed.");
  }

  #finish(status: "ok" | "error" | "cancelled", error?: unknown): void {
    if (this.#isOver) return;
    this.#isOver = true;
    this.#latencyMs = this.step.elapsedMs;
    this.#describe();
    this.step.end({ status, error });
  }

  #describe(): void {
    try {
      this.step.update(this.#llm());
      if (!this.capturesContent) return;
      const { content, text } = this.#reading;
      const preview = contentPreview(content ?? text, this.step.trace.sink.redactor);
      if (preview) this.step.record.output_preview = preview;
    } catch (error) {
      this.step.trace.warn("Reading a reply", error);
    }
  }

  #llm(): LlmCall {
    const { model, usage } = this.#reading;
    return {
      provider: this.request.provider,
      model: (typeof model === "string" && model) || this.request.model || "unknown",
      prompt_tokens: usage?.prompt_tokens,
      completion_tokens: usage?.completion_tokens,
      cached_tokens: usage?.cached_tokens,
      cache_write_tokens: usage?.cache_write_tokens,
      reasoning_tokens: usage?.reasoning_tokens,
      temperature: this.request.temperature ?? undefined,
      latency_ns: this.#latencyMs && Math.round(this.#latencyMs * 1e6),
      time_to_first_chunk_ms: this.#firstChunkMs,
    };
  }
}
