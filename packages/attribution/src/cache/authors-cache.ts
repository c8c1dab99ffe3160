// Read inside the hook, so it imports nothing heavy.
import { statSync } from "node:fs";
import { join } from "node:path";
import { digest, ifPresent, readCache } from "@tracenote/state";

/** A thread, and the lines of a file that it wrote. */
export interface Author {
  thread_id: string;
  /** Such as `3-9, 14`. */
  lines: string;
}

export interface CachedAuthors {
  /** The {@link fileStamp} from before it was blamed. */
  stamp: string;
  authors: Author[];
}

/** Each worktree has its own, since each has its own files. */
export const authorsDir = (cloneDir: string, root: string) => join(cloneDir, "authors", digest(root));
export const authorsPath = (cloneDir: string, root: string, path: string) =>
  join(authorsDir(cloneDir, root), `${digest(path)}.json`);

/** Changes when the file does; empty if there is none. */
export function fileStamp(root: string, path: string): string {
  const stats = ifPresent(() => statSync(join(root, path), { throwIfNoEntry: false }));
  return stats ? `${stats.size} ${stats.mtimeMs}` : "";
}

/** The threads whose lines a file holds, the one with most first; none if it has changed since the worker blamed it. */
export function authorsOf(cloneDir: string, root: string, path: string): Author[] {
  const cached = readCache<CachedAuthors>(authorsPath(cloneDir, root, path));
  return Array.isArray(cached?.authors) && cached.stamp === fileStamp(root, path) ? cached.authors : [];
}
