import * as z from "zod";
import { hunkSchema } from "./agent-event.js";
import { timeSchema } from "./trace.js";

// Teammates write these records, so every text and list has a limit.
const text = (max: number) => z.string().max(max);
const name = text(200);
/** Also a file's name, so it holds no separator or dot. */
const id = z.string().regex(/^[\w-]{1,100}$/);
const path = text(1000).regex(/^(?!\/|[A-Za-z]:\/|(?:.*\/)?\.\.(?:\/|$))[^\0]+$/, "not a path inside the repo");

export const THREAD_LIMITS = {
  prompts: 20,
  prompt: 300,
  files: 1000,
  approaches: 10,
  summary: 1000,
  chain: 20,
} as const;

export const failedApproachSchema = z.object({
  description: text(300),
  error: text(300),
  files_tried: z.array(path).max(20),
  /** How often it failed in this way. */
  count: z.int().positive(),
  /** The same thing worked later. */
  resolved: z.boolean(),
});

/** What one tool call did to one file. Its hunks apply one after the other; with none, the lines are not known. */
export const threadEditSchema = z.object({
  path,
  at: timeSchema,
  hunks: z.array(hunkSchema),
  /** The place in `prompts` of the prompt behind it. */
  prompt: z.int().nonnegative().optional(),
  model: name.optional(),
  /** No tool named the file: it changed while a command ran, and the hunks may hold a person's earlier changes too. */
  inferred: z.boolean().optional(),
});

/** A thread as it is stored and shared. Its status is left out, since that changes with the time of reading. */
export const threadRecordSchema = z.object({
  /** The id of its trace. */
  id,
  user: name,
  email: name.optional(),
  /** `copilot-cli`, `claude-code`, `codex` or `gemini-cli`. */
  tool: name,
  model: name.optional(),
  branch: text(300).optional(),
  created_at: timeSchema,
  last_activity_at: timeSchema,
  closed_at: timeSchema.optional(),
  stuck: z.boolean().optional(),
  /** `gc` has removed all that it said. */
  expired: z.boolean().optional(),
  /** Edited, not merely read. */
  files_touched: z.array(path).max(THREAD_LIMITS.files),
  prompts: z.array(text(THREAD_LIMITS.prompt)).max(THREAD_LIMITS.prompts),
  narrative: text(THREAD_LIMITS.summary),
  failed_approaches: z.array(failedApproachSchema).max(THREAD_LIMITS.approaches),
  handoff_summary: text(THREAD_LIMITS.summary),
  /** Left on purpose for whoever comes next. */
  note: text(THREAD_LIMITS.summary).optional(),
  /** The threads that this one carries on, oldest first. */
  resume_chain: z
    .array(z.object({ thread_id: id, user: name.optional(), tool: name.optional() }))
    .max(THREAD_LIMITS.chain),
  edits: z.array(threadEditSchema),
});

/** A request to stay out of some files for a while. */
export const claimSchema = z.object({
  id,
  user: name,
  /** Repo-relative files, folders or globs. */
  paths: z.array(path).min(1).max(100),
  note: text(THREAD_LIMITS.prompt).optional(),
  branch: text(300).optional(),
  /** Set when one thread holds it, and not the whole checkout. */
  thread_id: id.optional(),
  created_at: timeSchema,
  expires_at: timeSchema,
});

export type FailedApproach = z.infer<typeof failedApproachSchema>;
export type ThreadEdit = z.infer<typeof threadEditSchema>;
export type ThreadRecord = z.infer<typeof threadRecordSchema>;
export type Claim = z.infer<typeof claimSchema>;

export type ThreadStatus = "open" | "stuck" | "closed" | "stale" | "expired";

/** A thread as it stands now. `closed_at` is absent while its session goes on, even if it is stuck. */
export interface Thread extends Omit<ThreadRecord, "edits" | "stuck" | "expired"> {
  status: ThreadStatus;
  /** Recorded in this clone, so its trace is on this machine. */
  local: boolean;
}

/** One side of an overlap: a thread, a claim, or changes made by hand. */
export interface Party {
  user: string;
  thread_id?: string;
  claim_id?: string;
  tool?: string;
  branch?: string;
  /** A thread's first prompt, or a claim's note. */
  task?: string;
}

/** Another's work on a file that is changed here too. */
export interface Overlap {
  file: string;
  /** The same or adjacent `lines`, the same `file` elsewhere, or a `claim`. */
  kind: "lines" | "file" | "claim";
  /** Where the other's changes fall in this copy, counted from 1. */
  lines: { start: number; end: number }[];
  theirs: Party;
  mine: Party;
}

/** Someone's session that is going on now. */
export interface Presence {
  user: string;
  thread_id: string;
  tool: string;
  status: ThreadStatus;
  branch?: string;
  task?: string;
  /** The latest first. */
  files: string[];
  last_activity_at: string;
}

/** All that one repo's team is doing. */
export interface TeamView {
  /** The root of the checkout. */
  repo: string;
  shared: boolean;
  /** The latest first. */
  threads: Thread[];
  active: Presence[];
  claims: Claim[];
  overlaps: Overlap[];
}
