import { dirname, join } from "node:path";
import {
  findRepo,
  type HookContext,
  isAbsolutePath,
  type PlannedEdit,
  type Repo,
  repoPath,
  type ToolRequest,
} from "@tracenote/connector/hook";
import { changesBetween, type Range } from "../lines/diff-lines.js";
import { BOTTOM, splitLines, TOP } from "../lines/hash-lines.js";
import { textAfter } from "../lines/planned-text.js";
import type { Copy } from "../lines/read-copy.js";
import { MAX_TARGETS, shellTargets } from "./shell-targets.js";

/** A file that a tool call says it will write, as the call names it. */
export interface NamedTarget {
  file: string;
  /** For an edit tool. */
  plan?: PlannedEdit;
  /** Only a glob or its folder was named. The hook compares it; what became of it is left to the background work. */
  isImplied?: boolean;
  /** The lines that it would change; `undefined` if they could be any. */
  rangesIn(copy: Copy): Range[] | undefined;
}

/** Its `file` is relative to `repo`: the session's checkout, or another worktree of the same clone. */
export interface Target extends NamedTarget {
  repo: Repo;
}

/** Two texts that are both at hand need no hashes to be compared. */
const plainLines = (text: string) => [`\n${TOP}`, ...splitLines(text), `\n${BOTTOM}`];

export function editTargets(request: ToolRequest, context: HookContext): Target[] {
  const planned = (plan: PlannedEdit): NamedTarget => ({
    file: plan.path,
    plan,
    rangesIn({ text }) {
      const after = textAfter(text, plan);
      return after === undefined ? undefined : changesBetween(plainLines(text), plainLines(after));
    },
  });
  const named = request.kind === "edit" ? (request.edits ?? []).map(planned) : shellTargets(request, context);
  const targets = named.slice(0, MAX_TARGETS).flatMap((target) => {
    const place = placeOf(target.file, context);
    return place ? { ...target, ...place } : [];
  });
  // A file that is written twice in one call could change anywhere.
  return targets.flatMap((target) => {
    const { file, repo } = target;
    const same = targets.filter((other) => other.file === file && other.repo.root === repo.root);
    return same.length === 1 ? target : same[0] === target ? { file, repo, rangesIn: () => undefined } : [];
  });
}

/** A path's checkout and its place there, unless it lies outside the clone or its very name holds a secret. */
export function placeOf(path: string, { repo: own, root, cwd, config }: HookContext) {
  let repo = own;
  let file = repoPath(path, root, cwd);
  // Looking at every file's folders would cost each hook, and worktrees inside a checkout have a folder named for them.
  if (isAbsolutePath(file) || file.includes("worktree")) {
    const absolute = isAbsolutePath(file) ? file : join(root, file);
    const other = findRepo(dirname(absolute)) ?? findRepo(dirname(dirname(absolute)));
    if (other && other.commonDir === own?.commonDir) [repo, file] = [other, repoPath(absolute, other.root)];
  }
  const isOutside = isAbsolutePath(file) || file === "." || /^\.git(?:\/|$)/.test(file);
  return !repo || isOutside || file.length > 1000 || config.redactor.redact(file) !== file ? undefined : { repo, file };
}
