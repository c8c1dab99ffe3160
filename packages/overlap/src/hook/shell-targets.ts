import { readdirSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { type HookContext, isAbsolutePath, repoPath, type ToolRequest } from "@tracenote/connector/hook";
import { parseCommands, type WrittenPath, writtenPaths } from "@tracenote/shell";
import { ifPresent } from "@tracenote/state";
import type { Range } from "../lines/diff-lines.js";
import { splitLines } from "../lines/hash-lines.js";
import type { Copy } from "../lines/read-copy.js";
import { sedRanges } from "../lines/sed-ranges.js";
import type { NamedTarget } from "./edit-targets.js";

/** The rest of a larger call is found later, by the background work. */
export const MAX_TARGETS = 50;
const MAX_FOLDERS = 10;
/** Most commands write no file, and this is quicker to ask than the parser. */
const MAY_WRITE =
  />(?!&\d|\s*\/dev\/null)|\b(?:g?sed|perl|ruby|tee|sponge|cp|mv|rm|ln|dd|del|unlink|touch|truncate|install|sort|curl|wget|restore|checkout|\w+-(?:content|file|item))\b/i;

/** The files that a command line says it will write. */
export function shellTargets({ kind, name, command = "" }: ToolRequest, { root, cwd }: HookContext): NamedTarget[] {
  if (kind !== "shell" || !MAY_WRITE.test(command)) return [];
  const isFolder = (path: string) =>
    ifPresent(() => statSync(join(root, path), { throwIfNoEntry: false }))?.isDirectory();
  return parseCommands(command, /powershell/i.test(name) ? "powershell" : "posix").flatMap((simple) =>
    writtenPaths(simple)
      .slice(0, MAX_TARGETS)
      .flatMap(({ path, how, entry }): NamedTarget | NamedTarget[] => {
        if (/[?$`\0]|^~|\*.*\//.test(path) || path.length > 1000) return [];
        const rangesIn = (copy: Copy) => shellRanges(how, simple.words, copy);
        const inRepo = repoPath(path, root, cwd);
        const isGlob = path.includes("*");
        if (!isGlob && !isFolder(inRepo)) return { file: path, rangesIn };
        if (!isGlob && entry) return { file: `${path}/${entry}`, rangesIn };
        if (isAbsolutePath(inRepo) || (!isGlob && how !== "delete")) return [];
        const [folder, pattern] = isGlob ? [posix.dirname(inRepo), posix.basename(inRepo)] : [inRepo, "*"];
        const files = filesIn(join(root, folder), pattern, how === "delete");
        return files.map((file) => ({ file, rangesIn, isImplied: true }));
      }),
  );
}

/** The first files that a name with one `*` stands for; with `isDeep`, also those in the folders that it matches. */
function filesIn(top: string, pattern: string, isDeep: boolean): string[] {
  const [start = "", end = "", more] = pattern.split("*");
  const folders = more === undefined ? [top] : [];
  const files: string[] = [];
  for (const folder of folders) {
    for (const entry of ifPresent(() => readdirSync(folder, { withFileTypes: true })) ?? []) {
      const { name } = entry;
      const isMatch = folder !== top || (name.startsWith(start) && name.slice(start.length).endsWith(end));
      if (!isMatch || name === ".git" || name === "node_modules") continue;
      if (!entry.isDirectory()) files.push(join(folder, name));
      else if (isDeep && folders.length < MAX_FOLDERS) folders.push(join(folder, name));
      if (files.length >= MAX_TARGETS) return files;
    }
  }
  return files;
}

function shellRanges(how: WrittenPath["how"], words: readonly string[], { text, lines }: Copy): Range[] | undefined {
  const end = lines.length - 1;
  if (how === "append") return [{ start: end, end }];
  if (how !== "modify") return [{ start: 1, end }];
  return words[0] === "touch" ? [] : sedRanges(words, splitLines(text));
}
