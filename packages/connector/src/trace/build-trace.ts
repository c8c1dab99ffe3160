import { truncate } from "@tracenote/redact";
import { type AgentEvent, type ErrorDetail, type EventOf, type Step, sumUsage, type Trace } from "@tracenote/schema";
import { ABANDONED_AFTER_MS } from "../journal/trace-id.js";
import { buildSteps } from "./build-steps.js";
import { type Timeline, timelineOf } from "./timeline.js";
import { type Turns, turnsOf } from "./turns.js";

/** Raise this when a change here should reach the traces that are already indexed. */
export const FOLD_VERSION = 1;

const MAX_NAME = 30;

export interface TraceOptions {
  /** How long ago the journal was last written. After a day, a session that never ended is taken to be over. */
  idleMs?: number;
}

/** The trace of a session, from its journal's events in any order. A journal with nothing but an end has none. */
export function buildTrace(
  id: string,
  events: readonly AgentEvent[],
  { idleMs = 0 }: TraceOptions = {},
): Trace | undefined {
  const timeline = timelineOf(events);
  const contexts = timeline.all("context");
  const [context] = contexts;
  if (!context) return undefined;

  const end = sessionEnd(timeline);
  const isHistory = contexts.every(({ imported }) => imported);
  const isOver = end !== undefined || isHistory || idleMs >= ABANDONED_AFTER_MS;
  const turns = turnsOf(timeline);
  const steps = buildSteps(timeline, turns, context.previews, isOver);
  const [start] = timeline.all("session_start");
  const errors = errorsOf(steps, timeline, turns);
  if (steps.length === 0 && errors.length === 0 && !start) return undefined;

  const [firstTurn] = turns.list;
  const prompts = steps.filter(({ action }) => action === "user_prompt");
  const startedAt = firstTurn?.isCopied ? Math.min(firstTurn.at, timeline.first) : timeline.first;
  const failed = end?.reason === "error" || prompts.at(-1)?.status === "error";
  const trace: Trace = {
    schema_version: 1,
    id,
    name: truncate(firstTurn?.prompt.trim().slice(0, 1000).replace(/\s+/g, " ") || "(no prompt)", MAX_NAME),
    description: firstTurn?.prompt ?? "",
    current_datetime: new Date(startedAt).toISOString(),
    duration: (Math.max(end?.at ?? timeline.last, startedAt) - startedAt) / 1000,
    status: isOver ? (failed ? "error" : "ok") : "running",
    input_summary: prompts[0]?.input_preview,
    output_summary: prompts.findLast(({ output_preview }) => output_preview)?.output_preview,
    steps,
    errors,
    llm_usage: sumUsage(steps),
    environment: {
      framework: context.framework,
      session_id: context.session_id,
      session_source: start?.source,
      session_end_reason: end ? end.reason : isOver && !isHistory ? "abandoned" : undefined,
      working_directory: context.cwd || undefined,
      repo: context.repo,
      user: timeline.all("identity").at(-1)?.user,
      branch: contexts.findLast(({ branch }) => branch)?.branch,
    },
  };
  // What is not known is absent, not `undefined`.
  return JSON.parse(JSON.stringify(trace)) as Trace;
}

/** The last end, unless the session was taken up again after it. */
function sessionEnd(timeline: Timeline): EventOf<"session_end"> | undefined {
  const end = timeline.all("session_end").at(-1);
  const resumes = timeline.hooked("session_start").filter(({ source, prompt }) => prompt || source === "resume");
  const reopenedAt = Math.max(resumes.at(-1)?.at ?? 0, timeline.hooked("prompt").at(-1)?.at ?? 0);
  return end && end.at >= reopenedAt ? end : undefined;
}

function errorsOf(steps: readonly Step[], timeline: Timeline, turns: Turns): ErrorDetail[] {
  const outsideTurns = timeline.hooked("error").filter((event) => event.agent_id || !turns.of(event));
  const ofHost = [...turns.list.flatMap(({ errors }) => errors), ...outsideTurns];
  const ofTools = steps.flatMap(({ tool, error, started_at }) =>
    tool && error ? { error, at: Date.parse(started_at) } : [],
  );
  return [...ofTools, ...ofHost].sort((a, b) => a.at - b.at).map(({ error }) => error);
}
