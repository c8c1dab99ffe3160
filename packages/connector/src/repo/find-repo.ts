import { realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { ifPresent, readIfPresent } from "@tracenote/state";

export interface Repo {
  /** The top of this work tree. */
  root: string;
  gitDir: string;
  /** The git folder that all worktrees of one clone share. */
  commonDir: string;
  /** Absent on a detached HEAD. */
  branch?: string;
}

/** The repo that holds a folder. It reads git's files itself: starting git would cost a hook half a Node start. */
export function findRepo(folder: string): Repo | undefined {
  let root = isAbsolute(folder) ? ifPresent(() => realpathSync.native(folder)) : undefined;
  for (; root; root = dirname(root) === root ? undefined : dirname(root)) {
    const dotGit = join(root, ".git");
    const stats = ifPresent(() => statSync(dotGit, { throwIfNoEntry: false }));
    if (!stats) continue;
    // In a linked worktree or a submodule, `.git` is a file that points at the real folder.
    const gitDir = stats.isFile() ? resolve(root, firstLine(dotGit)?.replace(/^gitdir: /, "") ?? "") : dotGit;
    const head = firstLine(join(gitDir, "HEAD"));
    if (head === undefined) continue;
    const commonDir = stats.isFile() ? resolve(gitDir, firstLine(join(gitDir, "commondir")) ?? "") : gitDir;
    const branch = head.startsWith("ref: refs/heads/") && !head.endsWith("/.invalid") ? head.slice(16) : undefined;
    return { root, gitDir, commonDir, branch };
  }
  return undefined;
}

function firstLine(path: string): string | undefined {
  return readIfPresent(path)?.toString().split("\n")[0]?.trim();
}
