import type { Session } from "@tracenote/connector";
import { type EventOf, type FailedApproach, type Step, THREAD_LIMITS } from "@tracenote/schema";
import { describeCommand, isSamePurpose, purposeOf, workIn } from "./command-shape.js";
import { shareableText } from "./shareable-text.js";

export interface Failures {
  /** What is unresolved comes first, the latest at the top. */
  approaches: FailedApproach[];
  stuckOn?: FailedApproach;
}

interface Failure extends FailedApproach {
  purpose: string[];
  /** Of its latest occurrence. */
  at: number;
  endedAt: number;
  /** The command itself was wrong, so whatever works next is its correction. */
  isSlip: boolean;
}

/** Something that the agent did, as opposed to looking around. */
interface Action {
  step: Step;
  at: number;
  description: string;
  purposes: string[][];
}

const REPEATS = 3;
const MAX_ERROR = 160;
/** So that a session of ten thousand different failures is still read in linear time. */
const MAX_UNRESOLVED = 50;
const TELLING = /error|fail|expected|cannot|can't|could not|not found|no such|denied|exception|fatal|panic|refused/i;
/** The last line of such a command is more likely source code than an error. */
const PRINTS_FILES = /\b(?:cat|sed|awk|grep|rg|diff)\b/;
const EXIT_LINE = /^(?:exit code:? \d+|<.*exit code \d+>|(?:chunk id|wall time|process exited|output:).*)$/i;
const SLIP = /command not found|: not found|missing script|unknown (?:command|option)|unrecognized|^usage:/im;
/** A check that fails is not made good by some other command that passes. */
const CHECK = /test|spec|build|lint|check|compile|\b(?:make|tsc|jest|mocha|mypy|vet|clippy|verify)\b/i;

/** What failed in a session, and whether the work is stuck on it. `edits` are in time order. */
export function findFailures(session: Session, edits: readonly { path: string; at: number }[]): Failures {
  const { trace, context } = session;
  const actions = trace.steps.flatMap((step) => actionOf(step) ?? []);
  const all: Failure[] = [];
  let unresolved: Failure[] = [];
  let nextEdit = 0;
  const edited = new Set<string>();

  for (const { step, at, description, purposes } of actions) {
    for (let edit = edits[nextEdit]; edit && edit.at <= at; edit = edits[++nextEdit]) {
      edited.delete(edit.path);
      edited.add(edit.path);
    }
    if (step.status === "ok") {
      for (const failure of unresolved)
        failure.resolved = failure.isSlip || purposes.some((purpose) => isSamePurpose(purpose, failure.purpose));
      unresolved = unresolved.filter(({ resolved }) => !resolved);
      continue;
    }
    const output = (step.error?.message ?? "").replaceAll(`${context.local.root}/`, "");
    const error = tellingLine(output, step);
    const endedAt = at + (step.duration_ms ?? 0);
    const isEdit = step.tool?.kind === "edit";
    const files_tried = (isEdit ? (step.tool?.files ?? []) : [...edited]).slice(-5);
    const same = unresolved.find((known) => known.description === description && gist(known.error) === gist(error));
    if (same) Object.assign(same, { at, endedAt, error, files_tried, count: same.count + 1 });
    else {
      const isSlip = step.tool?.exit_code === 127 || (!isEdit && SLIP.test(output));
      const purpose = purposes.at(-1) ?? [];
      const failure = { description, error, files_tried, count: 1, resolved: false, at, endedAt, purpose, isSlip };
      all.push(failure);
      unresolved = [...unresolved.slice(1 - MAX_UNRESOLVED), failure];
    }
  }

  const lastAction = actions.at(-1);
  const lastEditAt = edits.at(-1)?.at ?? 0;
  // What the failing command itself wrote is no attempt at a fix.
  const isEndedOn = (failure: Failure) =>
    failure.endedAt >= lastEditAt &&
    isTurnOver(session, failure.at) &&
    ((failure.at === lastAction?.at && lastAction.step.status === "error") || CHECK.test(failure.purpose.join(" ")));
  const ofHost = hostFailure(session);
  const stuckOn = ofHost ?? latestFirst(unresolved).find((failure) => failure.count >= REPEATS || isEndedOn(failure));
  const others = latestFirst(all).sort((a, b) => Number(a.resolved) - Number(b.resolved));
  const approaches = [...new Set([...(stuckOn ? [stuckOn] : []), ...others])]
    .slice(0, THREAD_LIMITS.approaches)
    .map(({ description, error, files_tried, count, resolved }) => ({
      description,
      error,
      files_tried,
      count,
      resolved,
    }));
  return { approaches, stuckOn: stuckOn && approaches[0] };
}

const latestFirst = (failures: readonly Failure[]) => failures.toSorted((a, b) => b.at - a.at);
/** Durations, ports and process ids differ from one run to the next. */
const gist = (error: string) => error.replace(/\d+\.\d+|\d{3,}|\d+ ?m?s\b/g, "0");

function actionOf(step: Step): Action | undefined {
  const { tool, status, input_preview = "" } = step;
  if (!tool || tool.kind === "read" || tool.kind === "search" || (status !== "ok" && status !== "error")) return;
  const at = Date.parse(step.started_at);
  if (tool.kind === "shell") {
    const work = workIn(input_preview, tool.name);
    const description = work.map(describeCommand).slice(-3).join("; ");
    return work.length > 0
      ? { step, at, description: shareableText(description, 300), purposes: work.map(purposeOf) }
      : undefined;
  }
  const file = tool.kind === "edit" ? tool.files[0]?.replace(/^(?:\/|\w:).*\//, "") : undefined;
  const description = shareableText(file ? `Editing ${file}` : tool.name, 300);
  return { step, at, description, purposes: [[tool.kind === "edit" ? "(edit)" : tool.name]] };
}

/** An edit tool's error goes on to quote the source, so only its first sentence is kept. */
function tellingLine(output: string, { tool, input_preview = "" }: Step): string {
  const lines = output.split("\n").filter((line) => line.trim() && !EXIT_LINE.test(line.trim()));
  const plain = tool?.exit_code ? `Exit code ${tool.exit_code}` : "It failed";
  const line =
    tool?.kind === "edit"
      ? lines[0]?.replace(/(?<=.{12})[.:]\s.*/, "")
      : (lines.find((text) => TELLING.test(text)) ?? (PRINTS_FILES.test(input_preview) ? undefined : lines.at(-1)));
  return shareableText(line ?? plain, MAX_ERROR);
}

function isTurnOver({ trace }: Session, at: number): boolean {
  const prompt = trace.steps.findLast(({ action, parent_id }) => action === "user_prompt" && !parent_id);
  return (
    trace.status !== "running" || (!!prompt && (prompt.status !== "running" || Date.parse(prompt.started_at) > at))
  );
}

/** An error of the host itself, after which nothing more got done. */
function hostFailure(session: Session): FailedApproach | undefined {
  const { events } = session.journal;
  const last = events.findLast((event): event is EventOf<"error"> => event.type === "error" && !event.agent_id);
  if (!last || (last.error.recoverable && !isTurnOver(session, last.at))) return undefined;
  const wentOn = events.some(
    (event) =>
      event.at > last.at &&
      ((event.type === "tool_end" && event.status === "ok") || (event.type === "turn_end" && !event.row)),
  );
  if (wentOn) return undefined;
  const error = shareableText(`${last.error.error_type}: ${last.error.message.split("\n")[0]}`, MAX_ERROR);
  return { description: "Running the agent", error, files_tried: [], count: 1, resolved: false };
}
