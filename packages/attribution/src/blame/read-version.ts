import { lstatSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { git, splitLines } from "@tracenote/overlap";
import { decodeText, errorMessage, ifPresent } from "@tracenote/state";
import { UserError } from "@tracenote/terminal";
import { type Blame, parseBlame } from "./parse-blame.js";

/** A file's text, and where git says that each of its lines came in. */
export interface FileVersion {
  path: string;
  text: string;
  lineCount: number;
  /** Git is still at work on it. */
  blame: Promise<Blame>;
}

const MAX_FILE_BYTES = 16 * 1024 * 1024;
/** How many deleted files are compared with an untracked one. */
const MAX_FORMER_NAMES = 20;

/** The file in the work tree, committed or not. */
export function readWorkingVersion(root: string, path: string): FileVersion {
  const stats = ifPresent(() => lstatSync(join(root, path)));
  if (!stats) throw new UserError(`${path} does not exist.`);
  if (!stats.isFile())
    throw new UserError(`${path} is ${stats.isDirectory() ? "a folder" : "not a plain file"}; name a file.`);
  checkSize(path, stats.size);
  const text = textOf(path, readFileSync(join(root, path)));
  const blame = runBlame(root, path, []).catch((error) => {
    if (!/no such (?:path|ref)/.test(errorMessage(error))) throw error;
    return blameUntracked(root, path, text);
  });
  return versionOf(path, text, blame);
}

/** The file in a commit. With `isAlone`, git looks no further back than the commit's parents. */
export async function readCommittedVersion(
  root: string,
  path: string,
  commit: string,
  isAlone = false,
): Promise<FileVersion> {
  const entry = await git(root, ["ls-tree", "-lz", "--full-tree", commit, "--", path]).catch((error) => {
    if (!/not a tree object/.test(errorMessage(error))) throw error;
  });
  const [, type, blob = "", size] = /^\d+ (\w+) (\w+) +(\S+)\t/.exec(entry?.toString() ?? "") ?? [];
  if (!type) throw new UserError(`${path} is not in commit ${commit.slice(0, 12)}.`);
  if (type !== "blob" || path === ".") throw new UserError(`${path} is a folder; name a file.`);
  checkSize(path, Number(size));
  const text = textOf(path, await git(root, ["cat-file", "blob", blob]));
  const blame = runBlame(root, path, [isAlone ? `${commit}^!` : commit]);
  return versionOf(path, text, blame);
}

function versionOf(path: string, text: string, running: Promise<Blame>): FileVersion {
  const lineCount = splitLines(text).length;
  // Git counts lines by the byte, and so finds one too many in UTF-16.
  const blame = running.then(({ origins, paths }) => ({
    origins: origins.slice(0, lineCount + 1),
    paths: paths.add(path),
  }));
  // It may fail before anyone awaits it.
  blame.catch(() => {});
  return { path, text, lineCount, blame };
}

function checkSize(path: string, bytes: number): void {
  if (bytes > MAX_FILE_BYTES) throw new UserError(`${path} is over 16 MB, which is too large to attribute.`);
}

function textOf(path: string, bytes: Buffer): string {
  const text = decodeText(bytes);
  if (text.includes("\0")) throw new UserError(`${path} is a binary file, so it has no lines to attribute.`);
  return text;
}

async function runBlame(root: string, path: string, flags: string[]): Promise<Blame> {
  // A line that an ignored commit reformatted was still rewritten.
  const plain = [
    "-c",
    "core.quotePath=false",
    "blame",
    "--incremental",
    "--no-textconv",
    "--no-ignore-revs-file",
    "--encoding=UTF-8",
  ];
  return parseBlame((await git(root, [...plain, ...flags, "--", path])).toString());
}

/** A file that git does not know is new, unless it is a tracked one that has been moved. */
async function blameUntracked(root: string, path: string, text: string): Promise<Blame> {
  const lines = splitLines(text);
  const distinct = new Set(lines);
  const deleted = (await git(root, ["ls-files", "--deleted", "-z"])).toString().split("\0").filter(Boolean);
  const isNamesake = (name: string) => Number(basename(name) === basename(path));
  for (const name of deleted.sort((a, b) => isNamesake(b) - isNamesake(a)).slice(0, MAX_FORMER_NAMES)) {
    const bytes = await git(root, ["cat-file", "blob", `HEAD:${name}`]).catch(() => undefined);
    const before = new Set(bytes && splitLines(decodeText(bytes)));
    const common = [...before].filter((line) => distinct.has(line)).length;
    if (common * 2 > Math.max(before.size, distinct.size))
      return runBlame(root, name, ["--contents", join(root, path)]);
  }
  const blame: Blame = { origins: [], paths: new Set() };
  for (let line = 1; line <= lines.length; line++) blame.origins[line] = { path, line };
  return blame;
}
