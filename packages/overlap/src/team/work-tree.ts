import { type Lines, NO_LINES } from "../lines/hash-lines.js";
import { copyOf } from "../lines/read-copy.js";
import { fieldsOf, git } from "../sync/git.js";
import type { Team } from "./open-team.js";

/** Few enough paths for any system's command line. */
const PATHS_AT_ONCE = 100;

/** The files that differ from HEAD, new ones included. */
export async function changedFiles(root: string): Promise<string[]> {
  const flags = ["--porcelain", "-z", "--no-renames", "--untracked-files=all", "--ignore-submodules=all"];
  return fieldsOf(await git(root, ["status", ...flags])).map((entry) => entry.slice(3));
}

/** A file as HEAD has it; `undefined` if it has no lines to compare. */
export async function committedLines({ repo, config }: Team, path: string): Promise<Lines | undefined> {
  const bytes = await git(repo.root, ["cat-file", "blob", `HEAD:${path}`]).catch(() => undefined);
  return bytes ? copyOf(bytes, config.redactor)?.lines : NO_LINES;
}

export async function ignoredAmong(root: string, paths: readonly string[]): Promise<string[]> {
  const ignored: string[] = [];
  for (let i = 0; i < paths.length; i += PATHS_AT_ONCE) {
    const some = paths.slice(i, i + PATHS_AT_ONCE);
    ignored.push(...fieldsOf(await git(root, ["ls-files", "-z", "-oi", "--exclude-standard", "--", ...some])));
  }
  return ignored;
}
