import { readFileSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { findRepo, type Repo } from "@tracenote/connector";
import { git } from "@tracenote/overlap";
import { errorMessage, ifPresent, listDir } from "@tracenote/state";
import { UserError } from "@tracenote/terminal";
import { type FileKind, kindOf, MAX_FILE_BYTES, type Problem, type SourceFile, TOO_LARGE } from "./source-file.js";

export interface Found {
  files: SourceFile[];
  problems: Problem[];
}

const DATA_BRANCHES = ["refs/heads/sticky-note/data", "refs/remotes/*/sticky-note/data"];

/** Reads Sticky Note's files at `path`: one file, its folder, or a repo with the 2.x folder or the 3.x branch. */
export async function findFiles(path: string, here: string): Promise<Found> {
  const found: Found = { files: [], problems: [] };
  const stats = ifPresent(() => statSync(path));
  if (!stats) throw new UserError(`${path} does not exist.`);
  const label = (file: string) => (relative(here, file).startsWith("..") ? file : relative(here, file));

  function addFile(file: string, kind: FileKind | undefined): void {
    if (!kind) return;
    try {
      const about = statSync(file);
      if (!about.isFile()) throw new Error("It is not a plain file.");
      if (about.size > MAX_FILE_BYTES) throw new Error(TOO_LARGE);
      found.files.push({ label: label(file), kind, bytes: readFileSync(file) });
    } catch (error) {
      found.problems.push({ file: label(file), message: errorMessage(error) });
    }
  }

  if (stats.isDirectory()) {
    const around = findRepo(path);
    const repo = around && statSync(around.root).ino === stats.ino ? around : undefined;
    const copies = new Set(repo ? [repo.gitDir, repo.commonDir].map((folder) => join(folder, "sticky-note")) : []);
    const isOwnFolder = !repo || listDir(path).some((name) => kindOf(name) === "threads");
    for (const folder of [join(path, ".sticky-note"), ...(isOwnFolder ? [path] : []), ...copies]) {
      const audits = listDir(join(folder, "audit")).map((name) => `audit/${name}`);
      for (const name of [...listDir(folder), ...audits].sort()) addFile(join(folder, name), kindOf(name));
    }
    if (repo) await readBranches(repo, found);
  } else addFile(path, kindOf(path) ?? (/\.jsonl$/i.test(path) ? "audit" : "threads"));

  if (found.files.length + found.problems.length > 0) return found;
  throw new UserError(
    `There is nothing of Sticky Note's in ${path}: no .sticky-note folder and no sticky-note/data branch. Give the path to its folder, or run \`git fetch\` first.`,
  );
}

async function readBranches({ root }: Repo, { files, problems }: Found): Promise<void> {
  const refs = await git(root, ["for-each-ref", "--format=%(objectname) %(refname:short)", ...DATA_BRANCHES]);
  const seen = new Set<string>();
  for (const [, tip = "", branch] of refs.toString().matchAll(/^(\w+) (.+)$/gm)) {
    const listing = await git(root, ["ls-tree", "-rlz", "--full-tree", tip]);
    for (const [, blob = "", size, path = ""] of listing.toString().matchAll(/blob (\w+) +(\d+)\t([^\0]+)/g)) {
      const kind = kindOf(path);
      if (!kind || seen.has(blob)) continue;
      seen.add(blob);
      const label = `${branch}:${path}`;
      if (Number(size) > MAX_FILE_BYTES) problems.push({ file: label, message: TOO_LARGE });
      else files.push({ label, kind, bytes: await git(root, ["cat-file", "blob", blob]) });
    }
  }
}
