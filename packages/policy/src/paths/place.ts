import { readdirSync } from "node:fs";
import { isAbsolutePath, slashes } from "@tracenote/connector/hook";
import type { Env } from "@tracenote/state";
import { fitsWildcard } from "../wildcard.js";

/** Where a tool call is made. Paths have forward slashes. */
export interface Place {
  root: string;
  cwd: string;
  userHome: string;
  env: Env;
}

const MAX_MATCHES = 500;

export function placeOf(root: string, cwd: string, env: Env): Place {
  const userHome = slashes(env.HOME ?? env.USERPROFILE ?? "~").replace(/\/$/, "");
  return { root: slashes(root), cwd: slashes(cwd), userHome, env };
}

/** Fills in `~` and the variables that the environment knows, as a shell would. */
export function expandPath(path: string, { cwd, userHome, env }: Place): string {
  if (path[0] !== "~" && !path.includes("$")) return slashes(path);
  return slashes(path)
    .replace(/^~(?=\/|$)/, () => userHome)
    .replace(/\$(?:env:)?(\w+)|\$\{(\w+)\}|\$\(pwd\)/g, (written, bare, braced) => {
      const name = bare ?? braced ?? "PWD";
      const value = name === "PWD" ? cwd : env[name];
      return typeof value === "string" ? slashes(value) : written;
    });
}

/** What a shell would make of each `*` in a path. With no match, the path stays as it is. */
export function expandStars(path: string, { cwd }: Place): string[] {
  if (!path.includes("*")) return [path];
  const [top = "", ...parts] = (isAbsolutePath(path) ? path : `${cwd}/${path}`).split("/");
  let found = [top];
  for (const part of parts) {
    found = found.flatMap((folder) => namesIn(folder, part).map((name) => `${folder}/${name}`)).slice(0, MAX_MATCHES);
  }
  return found.length > 0 ? found : [path];
}

function namesIn(folder: string, pattern: string): string[] {
  if (!pattern.includes("*")) return [pattern];
  try {
    return readdirSync(`${folder}/`).filter(
      (name) => (name[0] !== "." || pattern[0] === ".") && fitsWildcard(pattern, name),
    );
  } catch {
    return [];
  }
}
