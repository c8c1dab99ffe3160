import { statSync } from "node:fs";
import { join } from "node:path";
import type { HookContext } from "@tracenote/connector/hook";
import type { AgentEvent, Hunk } from "@tracenote/schema";
import { ifPresent } from "@tracenote/state";
import { addLiveEdit } from "../clone/live-edits.js";
import { hunksBetween } from "../lines/diff-lines.js";
import { hashLines, type Lines, NO_LINES } from "../lines/hash-lines.js";
import { textAfter, textBefore } from "../lines/planned-text.js";
import { type Copy, readCopy } from "../lines/read-copy.js";
import type { Target } from "./edit-targets.js";
import type { HookSession } from "./hook-session.js";

const LONGEST_COMMAND_MS = 10 * 60_000;

/** What a finished call did to the files that it named. */
export function recordEdits(
  session: HookSession,
  targets: readonly Target[],
  { event, framework }: HookContext,
  isOk: boolean,
): AgentEvent[] {
  const { dir, id, notes, redactor } = session;
  const { agent_id, turn_id } = event;
  return targets.flatMap((target): AgentEvent | [] => {
    const { file, repo } = target;
    if (target.isImplied) return [];
    const copy = readCopy(repo.root, file, redactor);
    const hunks = changesOf(session, target, copy, isOk);
    if (!hunks) return [];
    // The next call of the same batch has had its snapshot taken already, before this one ran.
    notes.saveSnapshot(file, copy);
    const at = target.plan ? event.at : writtenAt(join(repo.root, file), event.at);
    const edit = {
      at,
      checkout: repo.root,
      tool: framework,
      branch: repo.branch && redactor.preview(repo.branch, 300),
      hunks,
    };
    if (addLiveEdit(dir, id, file, edit)) notes.addFile(file);
    return { type: "file_change", at, agent_id, turn_id, path: file, hunks };
  });
}

/** A command may write a file, commit it and run on. `blame` credits no edit with lines that were committed before it. */
function writtenAt(path: string, endedAt: number): number {
  const changedAt = Math.ceil(ifPresent(() => statSync(path, { throwIfNoEntry: false }))?.ctimeMs ?? 0);
  return changedAt < endedAt && endedAt - changedAt < LONGEST_COMMAND_MS ? changedAt : endedAt;
}

/** `undefined` if nothing changed, and none if the lines are not known. */
function changesOf(
  { notes, redactor }: HookSession,
  { file, plan }: Target,
  copy: Copy | undefined,
  isOk: boolean,
): Hunk[] | undefined {
  const saved = notes.snapshot(file)?.lines;
  if (!copy || saved?.length === 0) return isOk ? [] : undefined;
  const between = (before: Lines, after: Lines) => {
    const hunks = hunksBetween(before, after);
    return hunks.length > 0 ? hunks : undefined;
  };
  const seen = saved === undefined ? undefined : between(saved, copy.lines);
  if (seen || !isOk) return seen;
  // What was never seen and is not there now was a folder.
  if (!plan) return saved === undefined && copy.stamp ? [] : undefined;

  const earlier = textBefore(copy.text, plan);
  if (earlier !== undefined) return saved === undefined ? between(hashLines(earlier, redactor), copy.lines) : undefined;
  // The tool says that it is done, yet the file has not changed: an editor may hold the change unsaved.
  const later = textAfter(copy.text, plan);
  const unsaved = later === undefined ? undefined : between(copy.lines, hashLines(later, redactor));
  if (unsaved || saved !== undefined) return unsaved;
  return plan.content === undefined ? [] : between(NO_LINES, copy.lines);
}
