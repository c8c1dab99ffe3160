import type { KnownRecord } from "@tracenote/overlap";
import type { ThreadEdit } from "@tracenote/schema";

export interface Commit {
  id: string;
  /** The later of its author's and its committer's, in milliseconds: an amend keeps the first, and either clock may be off. */
  time: number;
  /** The names and addresses of its author and committer, in lower case. */
  people: string[];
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

/** Whether an edit can have put a line there. A doubtful one needs more proof. */
export function judgeOrigin(source: Source, { commit }: Origin): "likely" | "doubtful" | "impossible" {
  // A commit has the time of its own machine's clock, which may be the thread's.
  const lateBy = commit ? source.time + Math.min(0, source.thread.skewMs ?? 0) - commit.time : 0;
  if (commit && lateBy >= ROUNDING_MS) {
    return lateBy < CLOCK_SKEW_MS && !isByPersonOf(source, commit) ? "doubtful" : "impossible";
  }
  // A teammate's lines come here in commits, unless someone applies a patch.
  return (source.isElsewhere || !commit) && !isByPersonOf(source, commit) ? "doubtful" : "likely";
}

export function isByPersonOf({ thread, isLocal }: Source, commit: Commit | undefined): boolean {
  if (!commit) return isLocal;
  return [thread.user, thread.email].some((name) => name && commit.people.includes(name.toLowerCase()));
}
