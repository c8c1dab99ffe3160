import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Env } from "@tracenote/state";
import { PROGRAMS } from "../hosts/hook-command.js";
import type { Scope } from "../hosts/host.js";

/** The program that the installed hooks will start, found the way they find it. */
export function findProgram(scope: Scope, env: Env): string | undefined {
  const names = PROGRAMS.map((name) => (process.platform === "win32" ? `${name}.cmd` : name));
  const local = scope.kind === "repo" ? names.map((name) => join(scope.root, "node_modules", ".bin", name)) : [];
  // `npx` puts a folder of its own on PATH, which the agent will not have.
  const folders = (env.PATH ?? "").split(delimiter).filter((folder) => folder && !/[\\/]_npx[\\/]/.test(folder));
  return [...local, ...names.flatMap((name) => folders.map((folder) => join(folder, name)))].find(existsSync);
}
