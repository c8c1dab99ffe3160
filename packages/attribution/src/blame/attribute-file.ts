import { isAbsolutePath, repoPath } from "@tracenote/connector";
import { catchUpTeam, git, type Team } from "@tracenote/overlap";
import { UserError } from "@tracenote/terminal";
import { notedLines } from "../notes/noted-lines.js";
import { creditLines } from "./credit-lines.js";
import { type KnownThreads, readKnownThreads } from "./known-threads.js";
import { clipRanges, type LineSpan } from "./line-span.js";
import { type FileVersion, readCommittedVersion, readWorkingVersion } from "./read-version.js";
import { type AttributedRange, toRanges } from "./to-ranges.js";

export interface Attribution {
  path: string;
  lineCount: number;
  /** In order. Lines that no range holds are a person's, or have no known author. */
  ranges: AttributedRange[];
  /** The commit in which the file is exactly as it was read, if there is one. */
  revision(): Promise<string | undefined>;
  warnings: string[];
}

export interface AttributeOptions {
  /** The folder that a relative path starts from. Default: the repo's root. */
  cwd?: string;
  lines?: LineSpan;
  /** Read the file in this commit, and not in the work tree. */
  rev?: string;
}

const NEWER_NOTES = "Some notes were written by a newer Tracenote and are left as they are; upgrade to read them.";

/** Which agent threads wrote a file's lines, by all that has been recorded so far. */
export async function attributeFile(
  team: Team,
  file: string,
  { cwd, lines, rev }: AttributeOptions = {},
): Promise<Attribution> {
  const { root } = team.repo;
  const path = repoPath(file, root, cwd);
  if (isAbsolutePath(path) || path.includes("\0")) throw new UserError(`${file} is not in the repo at ${root}.`);
  const commit = rev === undefined ? undefined : await resolveCommit(root, rev);
  const version = commit ? await readCommittedVersion(root, path, commit) : readWorkingVersion(root, path);
  const { lineCount } = version;
  if (lines && lines.start > lineCount) throw new UserError(`${path} has only ${lineCount} lines.`);
  await catchUpTeam(team);
  const { ranges, hasNewerFormat } = await attributeVersion(team, version, readKnownThreads(team));
  return {
    path,
    lineCount,
    ranges: lines ? clipRanges(ranges, lines) : ranges,
    revision: async () => commit ?? ((await isAsInHead(root, path)) ? resolveCommit(root, "HEAD") : undefined),
    warnings: hasNewerFormat ? [NEWER_NOTES] : [],
  };
}

export async function attributeVersion(team: Team, version: FileVersion, known: KnownThreads) {
  const [{ rows, hasNewerFormat }, matched] = await Promise.all([
    version.blame.then(({ origins }) => notedLines(team.repo.root, origins)),
    creditLines(team, version, known.edits),
  ]);
  return { ranges: toRanges(await version.blame, rows, matched, known.records), hasNewerFormat };
}

async function resolveCommit(root: string, rev: string): Promise<string> {
  try {
    return (await git(root, ["rev-parse", "--verify", "--end-of-options", `${rev}^{commit}`])).toString().trim();
  } catch {
    throw new UserError(`"${rev}" is not a commit in this repo.`);
  }
}

async function isAsInHead(root: string, path: string): Promise<boolean> {
  return (await git(root, ["status", "--porcelain", "--ignored", "--untracked-files=all", "--", path])).length === 0;
}
