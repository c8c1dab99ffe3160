// OpenTelemetry's GenAI conventions. None of these names is stable yet, so they are written here and nowhere else.
import type { LlmCall, Step, Trace } from "@tracenote/schema";
import { sumUsage } from "@tracenote/schema/usage";
import type { Attributes } from "./otlp-types.js";

export interface SpanDescription {
  name: string;
  isClient?: boolean;
  attributes: Attributes;
}

const PROVIDER_NAMES = new Map([
  ["google", "gcp.gen_ai"],
  ["xai", "x_ai"],
]);
/** The SDK starts the description of a call with its operation. */
const OPERATION = /^(?:chat|embeddings|generate_content|text_completion)(?= )/;

export function describeTrace(trace: Trace): SpanDescription {
  const { llm_usage: usage, environment, tags = {} } = trace;
  // Backends add up the tokens of all spans, so this one carries only those that no step accounts for.
  const inSteps = sumUsage(trace.steps);
  const rest = (field: "prompt_tokens" | "completion_tokens") =>
    Math.max(0, (usage?.[field] ?? 0) - (inSteps?.[field] ?? 0)) || undefined;
  return {
    name: `invoke_agent ${trace.name}`,
    attributes: {
      "gen_ai.operation.name": "invoke_agent",
      "gen_ai.agent.name": trace.name,
      "gen_ai.agent.description": trace.description,
      "gen_ai.conversation.id": environment.session_id,
      "gen_ai.usage.input_tokens": rest("prompt_tokens"),
      "gen_ai.usage.output_tokens": rest("completion_tokens"),
      "tracenote.trace.id": trace.id,
      "tracenote.status": trace.status,
      "tracenote.input": trace.input_summary,
      "tracenote.output": trace.output_summary,
      "tracenote.usage.total_tokens": usage?.total_tokens,
      "tracenote.usage.api_calls_count": usage?.api_calls_count,
      ...prefixed("tracenote.environment.", environment),
      ...prefixed("tracenote.tag.", tags),
    },
  };
}

export function describeStep(step: Step): SpanDescription {
  const shared = { "tracenote.action": step.action, "tracenote.status": step.status };
  if (step.llm) {
    const operation = OPERATION.exec(step.description)?.[0] ?? "chat";
    const attributes = { "gen_ai.operation.name": operation, ...callAttributes(step, step.llm), ...shared };
    return { name: `${operation} ${step.llm.model}`, isClient: true, attributes };
  }
  if (step.tool) {
    const attributes = {
      "gen_ai.operation.name": "execute_tool",
      "gen_ai.tool.name": step.tool.name,
      "gen_ai.tool.call.id": step.id,
      "gen_ai.tool.call.arguments": step.input_preview,
      "gen_ai.tool.call.result": step.output_preview,
      "process.exit.code": step.tool.exit_code,
      "tracenote.files": step.tool.files.join("\n"),
      "tracenote.description": step.description,
    };
    return { name: `execute_tool ${step.tool.name}`, attributes: { ...attributes, ...shared } };
  }
  const attributes = {
    "tracenote.description": step.description,
    "tracenote.input": step.input_preview,
    "tracenote.output": step.output_preview,
  };
  return { name: step.action, attributes: { ...attributes, ...shared } };
}

function callAttributes(step: Step, llm: LlmCall): Attributes {
  const firstChunk = llm.time_to_first_chunk_ms;
  return {
    "gen_ai.provider.name": PROVIDER_NAMES.get(llm.provider) ?? llm.provider,
    "gen_ai.request.model": llm.model,
    "gen_ai.request.temperature": llm.temperature,
    "gen_ai.response.time_to_first_chunk": firstChunk === undefined ? undefined : firstChunk / 1000,
    "gen_ai.usage.input_tokens": llm.prompt_tokens,
    "gen_ai.usage.output_tokens": llm.completion_tokens,
    "gen_ai.usage.cache_read.input_tokens": llm.cached_tokens,
    // The conventions renamed this one, and backends know either name.
    "gen_ai.usage.cache_creation.input_tokens": llm.cache_write_tokens,
    "gen_ai.usage.cache_write.input_tokens": llm.cache_write_tokens,
    "gen_ai.usage.reasoning.output_tokens": llm.reasoning_tokens,
    "gen_ai.input.messages": messages("user", step.input_preview),
    "gen_ai.output.messages": messages("assistant", step.output_preview),
  };
}

function messages(role: string, content: string | undefined): string | undefined {
  return content && JSON.stringify([{ role, parts: [{ type: "text", content }] }]);
}

function prefixed(prefix: string, fields: Record<string, unknown>): Attributes {
  const strings = Object.entries(fields).filter((entry): entry is [string, string] => typeof entry[1] === "string");
  return Object.fromEntries(strings.map(([name, value]) => [prefix + name, value]));
}
