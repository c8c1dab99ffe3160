import { existsSync } from "node:fs";
import { join } from "node:path";
import { git } from "@tracenote/overlap";
import type { EditIndex } from "../match/edit-index.js";

/** A file that a commit changed. */
export interface Change {
  commit: string;
  path: string;
}

/** How far the search has come. */
export interface Searched {
  tips: string[];
  /** The time of each thread's latest edit. */
  latest: [thread: string, time: number][];
}

/** Commit times are whole seconds, from clocks that may differ. */
const SLACK_MS = 10 * 60_000;
/** Branches, what has been fetched, and the head of each worktree. */
const ALL_WORK = ["--exclude=refs/*", "--all", "--branches", "--remotes"];

/** The changes that may hold this clone's edits: those in new commits, and those made since an edit that is new. */
export async function findChanges(
  root: string,
  edits: EditIndex,
  before?: Searched,
): Promise<{ searched?: Searched; changes: Change[] }> {
  const own = [...edits.values()].flat().filter(({ isLocal }) => isLocal);
  if (own.length === 0) return { searched: before, changes: [] };
  const seen = new Map(before?.latest);
  const latest = new Map<string, number>();
  const paths = new Set<string>();
  let firstEdit = Number.POSITIVE_INFINITY;
  let firstNewEdit = Number.POSITIVE_INFINITY;
  for (const { thread, edit, time } of own) {
    latest.set(thread.id, Math.max(time, latest.get(thread.id) ?? 0));
    paths.add(edit.path);
    firstEdit = Math.min(firstEdit, time);
    if (time > (seen.get(thread.id) ?? 0)) firstNewEdit = Math.min(firstNewEdit, time);
  }

  const tips = (await git(root, ["rev-list", "--no-walk", ...ALL_WORK])).toString().split("\n").filter(Boolean);
  const oldTips = new Set(before?.tips);
  const newTips = tips.filter((tip) => !oldTips.has(tip));
  const logs = [
    newTips.length > 0
      ? await log(root, [...newTips, ...[...oldTips].map((tip) => `^${tip}`)], firstEdit - SLACK_MS)
      : [],
    before && Number.isFinite(firstNewEdit) ? await log(root, tips, firstNewEdit - 1000) : [],
  ].flat();

  // A file that was renamed before its first commit shows up as new.
  const mayBeRenamed = logs.length > 0 && [...paths].some((path) => !existsSync(join(root, path)));
  const changes = logs.flatMap(({ commit, path, from, isNew }) => {
    if (from !== undefined && paths.has(from)) paths.add(path);
    return paths.has(path) || (isNew && mayBeRenamed) ? { commit, path } : [];
  });
  return { searched: { tips, latest: [...latest] }, changes };
}

/** Oldest first. Of a merge, only the files that differ from every parent. */
async function log(root: string, revisions: string[], since: number) {
  const input = `${revisions.join("\n")}\n`;
  const commits = await git(
    root,
    ["rev-list", "--reverse", "--ignore-missing", `--max-age=${Math.floor(since / 1000)}`, "--stdin"],
    { input },
  );
  if (commits.length === 0) return [];
  const output = await git(root, ["diff-tree", "--stdin", "-r", "-z", "-c", "-M", "--root", "--name-status"], {
    input: commits.toString(),
  });
  const fields = output.toString().split("\0").values();
  const next = () => fields.next().value ?? "";
  const changes: (Change & { from?: string; isNew: boolean })[] = [];
  let commit = "";
  for (let field = next(); field; field = next()) {
    if (/^[0-9a-f]{40,}$/.test(field)) commit = field;
    else {
      const from = /^R\d/.test(field) ? next() : undefined;
      const path = next();
      if (!/^D+$/.test(field)) changes.push({ commit, path, from, isNew: field === "A" });
    }
  }
  return changes;
}
