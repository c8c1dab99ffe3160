import { readFileSync, statSync } from "node:fs";
import { parsePatch } from "@tracenote/connector/hook";
import {
  GIT_OPTIONS,
  isAmong,
  optionValue,
  programName,
  readPaths,
  type SimpleCommand,
  splitOptions,
  within,
} from "@tracenote/shell";
import { expandPath, type Place } from "./place.js";
import { absolutePath } from "./target.js";

const MAX_PATCH_BYTES = 4 * 1024 * 1024;
/** Both lines must be there, since a removed SQL comment also starts with `--- `. */
const FILE_HEADER = /^--- (.*)\r?\n\+\+\+ (.*)|^diff --git (\S+) (\S+)$/gm;
const PATCH_OPTIONS = "-p -i -d -o -r -F -B -z --strip --input --directory --output";

/** The files that `git apply`, `patch` or `apply_patch` would change, by a patch that is in the line or on disk. */
export function patchedPaths(command: SimpleCommand, place: Place): string[] {
  const { words, input = "", directory } = command;
  const program = programName(words[0]);
  if (program === "apply_patch") return parsePatch(words[1] ?? input).map(({ path }) => within(directory, path));
  const git = program === "git" ? splitOptions(words.slice(1), GIT_OPTIONS, true) : undefined;
  if (git ? !isAmong(git.operands[0], "apply am") : program !== "patch") return [];

  const split = git ? splitOptions(git.operands.slice(1), "-p") : splitOptions(words.slice(1), PATCH_OPTIONS);
  if (optionValue(split, "--check", "--stat", "--numstat", "--cached", "--dry-run") !== undefined) return [];
  const folder = within(directory, git?.options.get("-C") ?? optionValue(split, "-d", "--directory") ?? ".");
  if (!git && split.operands[0]) return [within(folder, split.operands[0])];

  const named = git ? split.operands : [optionValue(split, "-i", "--input") ?? "-"];
  const piped = readPaths({ words: command.pipedFrom ?? [], redirects: command.redirects, directory });
  const files = [...named.map((file) => within(folder, file)), ...piped];
  const strip = Number(optionValue(split, "-p", "--strip") ?? (git ? 1 : 0));
  return [input, ...files.map((file) => readPatch(file, place))]
    .flatMap((patch) => [...patch.matchAll(FILE_HEADER)].flatMap((header) => header.slice(1)))
    .flatMap((name) => name?.split("\t")[0]?.replace(/^"|"$/g, "") ?? [])
    .filter((name) => name !== "/dev/null")
    .map((name) => within(folder, name.split("/").slice(strip).join("/")));
}

function readPatch(file: string, place: Place): string {
  try {
    const path = absolutePath(expandPath(file, place), place);
    const stats = statSync(path);
    return stats.isFile() && stats.size <= MAX_PATCH_BYTES ? readFileSync(path, "utf8") : "";
  } catch {
    // An earlier command of the same line may be about to write it.
    return "";
  }
}
