import * as z from "zod";

const count = z.int().nonnegative();
/** ISO 8601 in UTC, so that times sort as text. */
export const timeSchema = z.iso.datetime();

export const errorDetailSchema = z.object({
  error_type: z.string(),
  message: z.string(),
  stack_trace: z.string().optional(),
  recoverable: z.boolean(),
});

/** One model call. For every provider, `prompt_tokens` includes the cache and `completion_tokens` includes reasoning. */
export const llmCallSchema = z.object({
  provider: z.string(),
  model: z.string(),
  prompt_tokens: count.optional(),
  completion_tokens: count.optional(),
  cached_tokens: count.optional(),
  cache_write_tokens: count.optional(),
  reasoning_tokens: count.optional(),
  temperature: z.number().optional(),
  latency_ns: z.number().nonnegative().optional(),
  time_to_first_chunk_ms: z.number().nonnegative().optional(),
});

export const toolCallSchema = z.object({
  /** The host's own name for the tool. */
  name: z.string(),
  /** What the tool does, in the same words for every host. */
  kind: z.enum(["shell", "read", "edit", "search", "agent", "other"]).optional(),
  /** Repo-relative, with forward slashes. A file outside the repo keeps its absolute path. */
  files: z.array(z.string()),
  exit_code: z.int().optional(),
});

export const stepSchema = z.object({
  id: z.string(),
  parent_id: z.string().optional(),
  /** `user_prompt`, `tool_use`, `llm_call`, or any name that a service gives its own steps. */
  action: z.string(),
  description: z.string(),
  started_at: timeSchema,
  /** Absent while the step runs, and where its end was never seen. */
  duration_ms: z.number().nonnegative().optional(),
  status: z.enum(["running", "ok", "error", "denied", "cancelled"]),
  input_preview: z.string().optional(),
  output_preview: z.string().optional(),
  error: errorDetailSchema.optional(),
  tool: toolCallSchema.optional(),
  llm: llmCallSchema.optional(),
});

export const modelUsageSchema = z.object({
  provider: z.string(),
  model: z.string(),
  prompt_tokens: count.optional(),
  completion_tokens: count.optional(),
  total_tokens: count.optional(),
  cached_tokens: count.optional(),
  cache_write_tokens: count.optional(),
  reasoning_tokens: count.optional(),
  api_calls_count: count,
});

/** Token counts are absent when no call reported any. */
export const llmUsageSchema = z.object({
  prompt_tokens: count.optional(),
  completion_tokens: count.optional(),
  total_tokens: count.optional(),
  api_calls_count: count,
  by_model: z.array(modelUsageSchema),
});

export const environmentSchema = z.looseObject({
  /** `copilot-cli`, `claude-code`, `codex` or `gemini-cli` for a host; a service names its own. */
  framework: z.string(),
  session_id: z.string().optional(),
  session_source: z.string().optional(),
  session_end_reason: z.string().optional(),
  working_directory: z.string().optional(),
  /** The root of the git checkout. */
  repo: z.string().optional(),
  user: z.string().optional(),
  branch: z.string().optional(),
});

/** Unknown fields are kept, so that a newer writer loses nothing to an older reader. */
export const traceSchema = z.looseObject({
  schema_version: z.literal(1),
  id: z.string().min(1),
  parent_id: z.string().optional(),
  name: z.string(),
  description: z.string(),
  /** When the trace started. */
  current_datetime: timeSchema,
  /** Seconds. */
  duration: z.number().nonnegative(),
  status: z.enum(["running", "ok", "error"]),
  input_summary: z.string().optional(),
  output_summary: z.string().optional(),
  steps: z.array(stepSchema),
  errors: z.array(errorDetailSchema),
  llm_usage: llmUsageSchema.optional(),
  environment: environmentSchema,
  tags: z.record(z.string(), z.string()).optional(),
});

export type ErrorDetail = z.infer<typeof errorDetailSchema>;
export type LlmCall = z.infer<typeof llmCallSchema>;
export type ToolCall = z.infer<typeof toolCallSchema>;
export type ToolKind = NonNullable<ToolCall["kind"]>;
export type Step = z.infer<typeof stepSchema>;
export type ModelUsage = z.infer<typeof modelUsageSchema>;
export type LlmUsage = z.infer<typeof llmUsageSchema>;
export type Environment = z.infer<typeof environmentSchema>;
export type Trace = z.infer<typeof traceSchema>;

/** The JSON Schema of a trace, for readers in other languages. */
export function traceJsonSchema(): Record<string, unknown> {
  return z.toJSONSchema(traceSchema, { io: "input" });
}
