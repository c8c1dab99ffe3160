import type { Session } from "@tracenote/connector";
import { type FailedApproach, type Step, THREAD_LIMITS, type ThreadRecord } from "@tracenote/schema";
import { findFailures } from "./find-failures.js";
import { shareableText } from "./shareable-text.js";
import { editsOf, filesOf, isRepoPath, storedEdits } from "./thread-edits.js";

/** What teammates need to know about a session. It is a pure function of the journal, the same for every host. */
export function buildThread(session: Session): ThreadRecord {
  const { id, trace, context, journal } = session;
  const edits = editsOf(session);
  const files = filesOf(edits);
  const { approaches, stuckOn } = findFailures(session, edits);

  const { asked, texts } = promptsOf(session);
  // The first says what the task is, and the latest where it stands.
  const kept = asked.filter((_, i) => i === 0 || i > asked.length - THREAD_LIMITS.prompts);
  const prompts = kept.map((step) => shareableText(texts.get(step) ?? "", THREAD_LIMITS.prompt));
  const narrative = lastAnswer(session) ?? retell(trace.steps, files, stuckOn);

  const identity = journal.events.findLast((event) => event.type === "identity");
  const startedAt = Date.parse(trace.current_datetime);
  const activeAt = new Date(Math.max(startedAt + Math.round(trace.duration * 1000), edits.at(-1)?.at ?? 0));
  const resumed = journal.events.flatMap((event) => (event.type === "resumed" ? event.thread_id : []));
  return {
    id,
    user: identity?.user || "unknown",
    email: identity?.email,
    tool: context.framework,
    model: trace.steps.findLast(({ llm }) => llm)?.llm?.model.slice(0, 200),
    branch: trace.environment.branch?.slice(0, 300),
    created_at: trace.current_datetime,
    last_activity_at: activeAt.toISOString(),
    closed_at: hasEnded(session) ? activeAt.toISOString() : undefined,
    stuck: stuckOn ? true : undefined,
    files_touched: files,
    prompts,
    narrative,
    failed_approaches: approaches.map((one) => ({ ...one, files_tried: one.files_tried.filter(isRepoPath) })),
    handoff_summary: handoffSummary(prompts, files, narrative, stuckOn),
    resume_chain: [...new Set(resumed)].slice(-THREAD_LIMITS.chain).map((thread_id) => ({ thread_id })),
    edits: storedEdits(edits, asked, kept, trace.steps),
  };
}

/** A session that has neither been asked nor done anything is no thread. */
export function isEmpty({ prompts, files_touched, failed_approaches }: ThreadRecord): boolean {
  return prompts.length + files_touched.length + failed_approaches.length === 0;
}

/** What a session is stuck on; `undefined` if it is not stuck. */
export function stuckOn(session: Session): string | undefined {
  const failure = findFailures(session, editsOf(session)).stuckOn;
  return failure && `${failure.description}: ${failure.error}`;
}

/** Where the end fires on every turn, only idleness closes a thread. */
function hasEnded({ trace, context }: Session): boolean {
  return trace.status !== "running" && !context.per_turn && trace.environment.session_end_reason !== "abandoned";
}

/** The person's own prompts. A step holds only a preview, so each one's whole text is looked up in the journal. */
function promptsOf({ trace, journal }: Session): { asked: Step[]; texts: Map<Step, string> } {
  const whole = new Map<number, string[]>();
  for (const event of journal.events) {
    if ((event.type === "prompt" || event.type === "session_start") && event.prompt)
      whole.set(event.at, [...(whole.get(event.at) ?? []), event.prompt]);
  }
  const texts = new Map<Step, string>();
  for (const step of trace.steps) {
    if (step.action !== "user_prompt" || step.parent_id) continue;
    const preview = step.input_preview ?? "";
    const text = whole.get(Date.parse(step.started_at))?.find((prompt) => prompt.startsWith(preview.slice(0, -1)));
    if ((text ?? preview).trim()) texts.set(step, text ?? preview);
  }
  return { asked: [...texts.keys()], texts };
}

/** Only what the model said: a trace falls back on a tool's output, which must not leave this machine. */
function lastAnswer({ trace, journal }: Session): string | undefined {
  const answers = new Set(journal.events.flatMap((event) => ("answer" in event && event.answer) || []));
  const turns = trace.steps.filter(({ action, status }) => action === "user_prompt" && status !== "running");
  const answer = turns.at(-1)?.output_preview;
  return answer && answers.has(answer) ? shareableText(answer, THREAD_LIMITS.summary) : undefined;
}

function retell(steps: readonly Step[], files: readonly string[], stuckOn: FailedApproach | undefined): string {
  const count = (kind: string, noun: string) => {
    const found = steps.filter(({ tool, status }) => tool?.kind === kind && status !== "denied").length;
    return found > 0 && `${found} ${noun}${found === 1 ? "" : "s"}`;
  };
  const [reads, commands] = [count("read", "file"), count("shell", "command")];
  const parts = [
    files.length > 0 ? `Edited ${listFiles(files)}.` : reads && `Read ${reads}.`,
    commands && `Ran ${commands}.`,
    stuckOn && `${stuckOn.description} still fails.`,
  ];
  return shareableText(parts.filter(Boolean).join(" ") || "Nothing has been done yet.", THREAD_LIMITS.summary);
}

function handoffSummary(prompts: string[], files: string[], narrative: string, stuckOn?: FailedApproach): string {
  const cut = (text = "") => shareableText(text, 180);
  const parts = [
    prompts.length > 0 && `Task: ${cut(prompts[0])}`,
    prompts.length > 1 && `Last asked: ${cut(prompts.at(-1))}`,
    files.length > 0 && `Edited: ${cut(listFiles(files))}`,
    `Outcome: ${cut(narrative)}`,
    stuckOn && `Stuck on: ${cut(`${stuckOn.description}: ${stuckOn.error}`)}`,
  ];
  return parts.filter(Boolean).join("\n");
}

function listFiles(files: readonly string[]): string {
  return files.slice(0, 5).join(", ") + (files.length > 5 ? ` and ${files.length - 5} more` : "");
}
