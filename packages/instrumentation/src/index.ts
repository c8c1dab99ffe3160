export {
  asyncTraceAgent,
  type CaptureOptions,
  currentTrace,
  DestinationError,
  type ErrorDetail,
  type FlushOptions,
  type FlushReport,
  type LlmCall,
  type LlmUsage,
  type Protocol,
  type Step,
  type StepEnd,
  type StepHandle,
  type StepStart,
  type Trace,
  type TraceAgentOptions,
  type TraceBuilder,
  type TraceDecorator,
  type TracenoteOptions,
  type TraceOptions,
  traceAgent,
} from "@tracenote/context";
export { AnthropicInstrumentor } from "@tracenote/provider-anthropic";
export { GoogleInstrumentor } from "@tracenote/provider-google";
export { UnsupportedClientError } from "@tracenote/provider-kit";
export { OpenAIInstrumentor } from "@tracenote/provider-openai";
export { Tracenote } from "./tracenote.js";
export { type WatchOptions, watch } from "./watch.js";
