import { lstatSync } from "node:fs";
import { dirname, join } from "node:path";
import { appendEvents, type Session } from "@tracenote/connector";
import type { EventOf, Step } from "@tracenote/schema";
import { ifPresent } from "@tracenote/state";
import { addLiveEdit, liveThreads, readLiveEdits } from "../clone/live-edits.js";
import { sessionNotes } from "../clone/session-notes.js";
import { hunksBetween } from "../lines/diff-lines.js";
import { readCopy } from "../lines/read-copy.js";
import { OVERLAP_MS } from "../settings.js";
import { workIn } from "../threads/command-shape.js";
import type { Team } from "./open-team.js";
import { changedFiles, committedLines } from "./work-tree.js";

const MAX_FILES = 200;
/** File systems stamp with a coarse clock. */
const SLACK_MS = 20;
/** These change files too, with other people's work. */
const MOVES_HISTORY = /\bgit\b.*\b(?:pull|merge|rebase|checkout|switch|stash|reset|revert|cherry-pick|worktree|am)\b/;

/**
 * Finds the files that a command changed without naming them, as a formatter or a script does: those that git sees as
 * changed, last written while the command ran. It adds them to the journal, and gives the time to go on from.
 */
export async function inferEdits(team: Team, session: Session, after: number): Promise<number> {
  const { id, trace, context, journal } = session;
  const { repo, dir, config } = team;
  const runs = trace.steps
    .flatMap((step) => (step.tool?.kind === "shell" && step.duration_ms !== undefined ? runOf(step) : []))
    .filter(({ end }) => end > Math.max(after, Date.now() - OVERLAP_MS));
  const until = runs.reduce((latest, { end }) => Math.max(latest, end), after);
  const writers = runs.filter(({ step }) => mayWrite(step));
  if (writers.length === 0 || context.imported || context.local.checkout !== repo.root) return until;

  const notes = sessionNotes(dir, id);
  const events: EventOf<"file_change">[] = [];
  for (const path of await changedFiles(repo.root)) {
    const writtenAt = changedAt(join(repo.root, path));
    const run = writers.find(({ start, end }) => writtenAt >= start && writtenAt <= end + SLACK_MS);
    if (!run || events.length >= MAX_FILES || config.redactor.redact(path) !== path) continue;
    if (isExplained(team, path, writtenAt)) continue;
    const now = readCopy(repo.root, path, config.redactor)?.lines;
    const before = notes.snapshot(path)?.lines ?? (await committedLines(team, path));
    const hunks = now && before && before.length > 1 ? hunksBetween(before, now) : undefined;
    if (hunks?.length === 0) continue;
    notes.saveSnapshot(path, now && { lines: now });
    events.push({ type: "file_change", at: run.end, path, hunks: hunks ?? [], inferred: true });
  }
  appendEvents(team.runtime.home, id, events);
  journal.events.push(...events);
  for (const { path, at, hunks } of events) {
    const edit = { at, hunks, checkout: repo.root, tool: context.framework, branch: context.branch };
    if (addLiveEdit(dir, id, path, edit)) notes.addFile(path);
  }
  return until;
}

/** A file that is gone went when its nearest remaining folder last changed, or before. */
function changedAt(path: string): number {
  return ifPresent(() => lstatSync(path))?.mtimeMs ?? changedAt(dirname(path));
}

function runOf(step: Step) {
  const start = Date.parse(step.started_at);
  return { step, start, end: start + (step.duration_ms ?? 0) };
}

function mayWrite({ status, tool, input_preview: command = "" }: Step): boolean {
  if (status === "denied" || MOVES_HISTORY.test(command)) return false;
  return /…$|\s-(?:exec|delete)\b/.test(command) || workIn(command, tool?.name ?? "").length > 0;
}

/** A hook has recorded that very write, for this thread or another. */
function isExplained({ dir, repo }: Team, path: string, writtenAt: number): boolean {
  return liveThreads(dir, path).some((thread) => {
    const edits = readLiveEdits(dir, thread, path);
    return edits?.checkout === repo.root && edits.at >= writtenAt - SLACK_MS;
  });
}
