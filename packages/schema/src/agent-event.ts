import * as z from "zod";
import { errorDetailSchema, llmCallSchema, toolCallSchema } from "./trace.js";

const text = z.string().optional();

const common = {
  /** Milliseconds since 1970: the host's clock where it sends one, else the hook's. */
  at: z.number().min(0).max(253_402_300_799_999),
  /** Set on what a subagent did. */
  agent_id: text,
  /** The host's own id for the turn. */
  turn_id: text,
  /** Set on what was read from the transcript, not told by a hook. It names the row, so a repeat can be seen. */
  row: text,
};

const event = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
  z.object({ type: z.literal(type), ...common, ...shape });

/** What ties the events of one tool call together. */
const call = {
  call_id: text,
  /** A digest of the tool and its redacted arguments, for hosts that send no call id. */
  match: text,
};

const tokens = llmCallSchema.pick({
  provider: true,
  model: true,
  prompt_tokens: true,
  completion_tokens: true,
  cached_tokens: true,
  cache_write_tokens: true,
});

/** One change to a file. Lines are hashes, joined by spaces: source code is never stored. */
export const hunkSchema = z.object({
  /** Where it starts in the changed file, counted from 0. Only a hint, since line numbers drift between copies. */
  line: z.int().nonnegative(),
  above: z.string(),
  removed: z.string(),
  added: z.string(),
  below: z.string(),
});

/** One line of a session's journal, in the same words for every host. Its text is already redacted and cut. */
export const agentEventSchema = z.discriminatedUnion("type", [
  /** Where the session runs. Written with its first event, and again with each start, prompt and end. */
  event("context", {
    host: z.string(),
    framework: z.string(),
    session_id: z.string(),
    cwd: z.string(),
    repo: text,
    branch: text,
    /** The host fires start and end on every turn, so an end is not the end. */
    per_turn: z.boolean().optional(),
    /** Read from the host's history, not recorded by hooks. */
    imported: z.boolean().optional(),
    previews: z.object({ input: z.int(), output: z.int() }),
    /** What the background work needs. It never leaves this machine. */
    local: z.object({
      /** What the paths of files are relative to. */
      root: z.string(),
      /** The top of the work tree, where the config is. Absent outside a repo. */
      checkout: text,
      /** The git folder that all worktrees of the checkout share. Absent outside a repo. */
      git_dir: text,
      transcript: text,
      /** The endpoint that the session was recorded for, without its credentials. */
      destination: z.record(z.string(), z.string()).optional(),
    }),
  }),
  event("identity", { user: text, email: text }),
  event("session_start", { source: text, prompt: text }),
  event("session_end", { reason: text }),
  /** `automatic` marks a prompt that the host wrote itself, such as a subagent's notification. */
  event("prompt", { prompt: z.string(), automatic: z.boolean().optional() }),
  /** With `whole_turn`, the answer is all that the model said in the turn, not only its last reply. */
  event("turn_end", { answer: text, whole_turn: z.boolean().optional() }),
  event("tool_start", {
    ...call,
    tool: toolCallSchema,
    input: text,
    /** It is code that calls tools itself. Those calls are the steps; it only says why one of them failed. */
    script: z.boolean().optional(),
    /** No hook will tell if it succeeds: that is left to the transcript. */
    silent_success: z.boolean().optional(),
  }),
  event("tool_end", {
    ...call,
    tool: toolCallSchema.optional(),
    input: text,
    status: z.enum(["ok", "error", "denied", "cancelled"]),
    /** The host's own word for the outcome. */
    result_type: text,
    output: text,
    exit_code: z.int().optional(),
    /** The subagent that this call started. */
    launched: text,
  }),
  /** The model is about to read the results of all its calls. */
  event("batch_end", {}),
  /** A call that Tracenote stopped, or had the host ask about. */
  event("decision", { ...call, decision: z.enum(["deny", "ask"]), rule: z.string(), reason: z.string() }),
  /** `transcript` is the subagent's own, where it cannot be found from the session's. */
  event("subagent_start", { agent_type: text, call_id: text, transcript: text }),
  event("subagent_end", { answer: text }),
  event("compaction", { trigger: text }),
  event("error", { error: errorDetailSchema }),
  /** The person cut the turn short. */
  event("interrupt", {}),
  /** A model call, or more about one: events with the same `id` are one call, and later values win. `at` is its end. */
  event("llm_call", {
    id: z.string(),
    llm: llmCallSchema.partial(),
    duration_ms: z.number().nonnegative().optional(),
    answer: text,
    /** The reply calls no tool, so its text is the answer of the turn. */
    final: z.boolean().optional(),
  }),
  /** The host's own running totals, which also cover calls that its transcript does not list. */
  event("usage_total", { models: z.array(tokens) }),
  /** The transcript up to `at` was copied from another session, by a fork. */
  event("inherited", { from: text }),
  /** How far a transcript has been read. */
  event("transcript_read", {
    path: z.string(),
    offset: z.int().nonnegative(),
    state: z.record(z.string(), z.unknown()),
  }),
  /** What an edit did to a file. No hunks means that the lines are not known; `inferred`, that no tool named the file. */
  event("file_change", { path: z.string(), hunks: z.array(hunkSchema), inferred: z.boolean().optional() }),
  /** This session carries on another thread's work. */
  event("resumed", { thread_id: z.string() }),
]);

export type Hunk = z.infer<typeof hunkSchema>;
export type AgentEvent = z.infer<typeof agentEventSchema>;
export type EventOf<Type extends AgentEvent["type"]> = Extract<AgentEvent, { type: Type }>;
