import { existsSync } from "node:fs";
import type { ToolRequest } from "@tracenote/connector/hook";
import { readPaths, type SimpleCommand, writtenPaths } from "@tracenote/shell";
import { patchedPaths } from "./patched-paths.js";
import { expandPath, expandStars, type Place } from "./place.js";
import { absolutePath, type Target, targetOf } from "./target.js";

const PATH_ARGUMENT = /^(?:(?:file|dir|notebook|relative)_?)?paths?$|^(?:source|destination)$/i;
const FILE_TOOL = /file|director|notebook/i;
const WRITING_TOOL = /write|edit|create|update|replace|insert|append|patch|move|rename|delete|remove/i;

/** What a tool call would touch, as far as its arguments say. Reads cost time, so they are left out unless `withReads`. */
export function targetsOf(
  request: ToolRequest,
  commands: readonly SimpleCommand[],
  place: Place,
  withReads: boolean,
): Target[] {
  const targets = new Map<string, Target>();
  const add = (path: string, access: Target["access"], isVague = false) => {
    const key = `${access} ${path}`;
    if (!targets.has(key) && (withReads || access !== "read"))
      targets.set(key, { ...targetOf(path, access, place), isVague });
  };
  const inShell = (path: string) => expandStars(expandPath(path, place), place);

  for (const command of commands) {
    for (const { path, how, entry } of writtenPaths(command)) {
      const isFolder = entry !== undefined && existsSync(`${absolutePath(expandPath(path, place), place)}/.`);
      for (const one of inShell(isFolder ? `${path}/${entry}` : path))
        add(one, how === "delete" ? "delete" : "write", isUnknown(one, place));
    }
    for (const path of patchedPaths(command, place)) {
      const expanded = expandPath(path, place);
      add(expanded, "write", isUnknown(expanded, place));
    }
    if (withReads) for (const path of readPaths(command).flatMap(inShell)) add(path, "read");
  }

  // A tool that no host adapter knows, such as an MCP server's, is judged by its name.
  const { kind, name } = request;
  const isFileTool = kind === "other" && FILE_TOOL.test(name);
  const writes = kind === "edit" || (isFileTool && WRITING_TOOL.test(name.split("__").at(-1) ?? ""));
  const named = isFileTool || kind === "search" ? pathArguments(request.args) : [];
  for (const path of [...request.paths, ...named]) {
    add(/^~[/\\]/.test(path) ? place.userHome + path.slice(1) : path, writes ? "write" : "read");
  }
  return [...targets.values()];
}

function pathArguments(args: unknown): string[] {
  return Object.entries(typeof args === "object" ? (args ?? {}) : {})
    .flatMap(([key, value]) => (PATH_ARGUMENT.test(key) ? value : []))
    .filter((value) => typeof value === "string");
}

/** `src/$name.ts` is known to be in `src`; `$file` could be anywhere. */
function isUnknown(path: string, { cwd }: Place): boolean {
  const [top = ""] = (path.startsWith(`${cwd}/`) ? path.slice(cwd.length + 1) : path).split("/", 1);
  return top.includes("$") || top.includes("`");
}
