import { statSync } from "node:fs";
import { join } from "node:path";
import {
  type HookContext,
  isAbsolutePath,
  type PlannedEdit,
  repoPath,
  type ToolRequest,
} from "@tracenote/connector/hook";
import { parseCommands, type WrittenPath, writtenPaths } from "@tracenote/shell";
import { ifPresent } from "@tracenote/state";
import { changesBetween, type Range } from "../lines/diff-lines.js";
import { BOTTOM, splitLines, TOP } from "../lines/hash-lines.js";
import { textAfter } from "../lines/planned-text.js";
import type { Copy } from "../lines/read-copy.js";
import { sedRanges } from "../lines/sed-ranges.js";

/** A file that a tool call says it will write. */
export interface Target {
  file: string;
  /** For an edit tool. */
  plan?: PlannedEdit;
  /** The lines that it would change; `undefined` if they could be any. */
  rangesIn(copy: Copy): Range[] | undefined;
}

/** The rest of a larger call is found later, by the background work. */
const MAX_TARGETS = 50;
/** Most commands write no file, and this is quicker to ask than the parser. */
const MAY_WRITE =
  />(?!&\d|\s*\/dev\/null)|\b(?:g?sed|perl|ruby|tee|sponge|cp|mv|rm|ln|dd|del|unlink|touch|truncate|install|sort|curl|wget|restore|checkout|\w+-(?:content|file|item))\b/i;

/** Two texts that are both at hand need no hashes to be compared. */
const plainLines = (text: string) => [`\n${TOP}`, ...splitLines(text), `\n${BOTTOM}`];

export function editTargets(request: ToolRequest, context: HookContext): Target[] {
  const planned = (plan: PlannedEdit): Target => ({
    file: plan.path,
    plan,
    rangesIn({ text }) {
      const after = textAfter(text, plan);
      return after === undefined ? undefined : changesBetween(plainLines(text), plainLines(after));
    },
  });
  const targets = request.kind === "edit" ? (request.edits ?? []).map(planned) : shellTargets(request, context);
  const inRepo = targets.slice(0, MAX_TARGETS).flatMap((target) => {
    const file = trackedPath(target.file, context);
    return file ? { ...target, file } : [];
  });
  // A file that is written twice in one call could change anywhere.
  return inRepo.flatMap((target) => {
    const same = inRepo.filter(({ file }) => file === target.file);
    return same.length === 1 ? target : same[0] === target ? { file: target.file, rangesIn: () => undefined } : [];
  });
}

/** The repo-relative path, unless it lies outside the work tree or its very name holds a secret. */
export function trackedPath(path: string, { root, cwd, config }: HookContext): string | undefined {
  const file = repoPath(path, root, cwd);
  const isOutside = isAbsolutePath(file) || file === "." || /^\.git(?:\/|$)/.test(file);
  return isOutside || file.length > 1000 || config.redactor.redact(file) !== file ? undefined : file;
}

function shellTargets({ kind, name, command = "" }: ToolRequest, { root, cwd }: HookContext): Target[] {
  if (kind !== "shell" || !MAY_WRITE.test(command)) return [];
  const isFolder = (path: string) =>
    ifPresent(() => statSync(join(root, repoPath(path, root, cwd)), { throwIfNoEntry: false }))?.isDirectory();
  return parseCommands(command, /powershell/i.test(name) ? "powershell" : "posix").flatMap((simple) =>
    writtenPaths(simple)
      .slice(0, MAX_TARGETS)
      .flatMap(({ path, how, entry }) => {
        if (/[*?$`\0]|^~/.test(path) || path.length > 1000) return [];
        const file = isFolder(path) ? entry && `${path}/${entry}` : path;
        return file ? { file, rangesIn: (copy: Copy) => shellRanges(how, simple.words, copy) } : [];
      }),
  );
}

function shellRanges(how: WrittenPath["how"], words: readonly string[], { text, lines }: Copy): Range[] | undefined {
  const end = lines.length - 1;
  if (how === "append") return [{ start: end, end }];
  if (how !== "modify") return [{ start: 1, end }];
  return words[0] === "touch" ? [] : sedRanges(words, splitLines(text));
}
