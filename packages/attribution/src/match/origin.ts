import { hashesOf, type KnownRecord } from "@tracenote/overlap";
import type { ThreadEdit } from "@tracenote/schema";

export interface Commit {
  id: string;
  /** The later of its author's and its committer's, in milliseconds: an amend keeps the first, and either clock may be off. */
  time: number;
  /** Each one's name and address, in lower case. */
  author: string[];
  committer: string[];
}

/** Where `git blame` says that a line came in. */
export interface Origin {
  /** Absent for a line that is not committed. */
  commit?: Commit;
  /** The file's name and the line's number in that commit. */
  path: string;
  line: number;
}

/** An edit that lines may have come from. */
export interface Source {
  thread: KnownRecord;
  edit: ThreadEdit;
  /** When it was made, in milliseconds. */
  time: number;
  /** Made in this clone. */
  isLocal: boolean;
  /** Made under a name that git does not connect with this file. */
  isElsewhere: boolean;
}

/** Git rounds times down to the second. */
const ROUNDING_MS = 1000;
const CLOCK_SKEW_MS = 10 * 60_000;

/** Whether an edit can have put a line with this hash there. A doubtful one needs more proof, and a late one most. */
export function judgeOrigin(
  source: Source,
  { commit }: Origin,
  hash: string,
): "likely" | "doubtful" | "late" | "impossible" {
  // A commit has the time of its own machine's clock, which may be the thread's.
  const lateBy = commit ? source.time + Math.min(0, source.thread.skewMs ?? 0) - commit.time : 0;
  if (commit && lateBy >= ROUNDING_MS) {
    // Either the line was there before and the edit only put it back, or a server's clock is behind.
    const mayBeSkew = lateBy < CLOCK_SKEW_MS && !isAmong(commit.committer, source) && !hasRemoved(source.thread, hash);
    return mayBeSkew ? "late" : "impossible";
  }
  // A teammate's lines come here in commits, unless someone applies a patch.
  return (source.isElsewhere || !commit) && !isByPersonOf(source, commit) ? "doubtful" : "likely";
}

export function isByPersonOf(source: Source, commit: Commit | undefined): boolean {
  return commit ? isAmong(commit.author, source) || isAmong(commit.committer, source) : source.isLocal;
}

function isAmong(names: readonly string[], { thread: { user, email } }: Source): boolean {
  return names.includes(user.toLowerCase()) || (!!email && names.includes(email.toLowerCase()));
}

const removedBy = new WeakMap<KnownRecord, Set<string>>();

function hasRemoved(thread: KnownRecord, hash: string): boolean {
  const removed =
    removedBy.get(thread) ??
    new Set(thread.edits.flatMap(({ hunks }) => hunks.flatMap((hunk) => hashesOf(hunk.removed))));
  removedBy.set(thread, removed);
  return removed.has(hash);
}
