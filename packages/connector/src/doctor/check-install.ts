import { basename } from "node:path";
import { decodeText, errorMessage, readIfPresent } from "@tracenote/state";
import type { Host, Scope } from "../hosts/host.js";
import { HOSTS } from "../hosts/hosts.js";
import { findProgram } from "../install/find-program.js";
import { hookState } from "../install/hook-entries.js";
import type { Runtime } from "../program/feature.js";
import type { Check } from "./check.js";
import { readSettings } from "./read-settings.js";

/** Whether hooks are installed and current, whether each host will run them, and whether they will find the program. */
export function checkInstall(runtime: Runtime, root: string | undefined): Check[] {
  const scopes: Scope[] = root ? [{ kind: "user" }, { kind: "repo", root }] : [{ kind: "user" }];
  const checks: Check[] = [];
  const used = new Set<Scope>();
  for (const host of HOSTS) {
    const found = scopes.flatMap((scope) => {
      const check = checkHookFile(runtime, host, scope);
      return check ? { scope, check } : [];
    });
    checks.push(...found.map(({ check }) => check));
    for (const { scope } of found) used.add(scope);
    // A person's own hooks run everywhere, so what holds back the repo's no longer matters.
    if (found[0]) checks.push(...host.check(found[0].scope, runtime.env, readSettings));
  }
  if (used.size > 0) return [...checks, ...[...used].map((scope) => checkProgram(runtime, scope))];
  const message = root
    ? "No hooks are installed for this repo."
    : "This folder is not in a git repo, and you have no hooks of your own.";
  return [
    { level: "problem", message, fix: `Run \`${runtime.name} init\` in a repo, or \`${runtime.name} init --user\`.` },
  ];
}

function checkHookFile({ name, env }: Runtime, host: Host, scope: Scope): Check | undefined {
  const file = host.hookFile(scope, env);
  const init = `${name} init --hosts ${host.name}${scope.kind === "user" ? " --user" : ""}`;
  try {
    const text = decodeText(readIfPresent(file.path) ?? Buffer.alloc(0));
    const state = scope.kind === "repo" || text.includes("tracenote") ? hookState(text, file) : "absent";
    if (state === "absent") return undefined;
    if (state === "current") return { level: "ok", message: `${host.title} hooks are in ${file.path}.` };
    return {
      level: "warning",
      message: `The hooks in ${file.path} are incomplete, edited or from another version.`,
      fix: `Run \`${init}\`.`,
    };
  } catch (error) {
    return {
      level: "problem",
      message: `${file.path}: ${errorMessage(error)}`,
      fix: `Mend the file, then run \`${init}\`.`,
    };
  }
}

export function checkProgram({ name, env }: Runtime, scope: Scope): Check {
  const program = findProgram(scope, env);
  if (!program) {
    const where = scope.kind === "repo" ? "in this repo's node_modules or on PATH" : "on PATH";
    return {
      level: "problem",
      message: `The hooks will not find Tracenote ${where}, so they do nothing.`,
      fix: `Install it ${where}.`,
    };
  }
  if (name === "tracenote" && basename(program).startsWith("tracenote-connector")) {
    const message = `The hooks run ${program}, which records sessions but has no team warnings or guard rules.`;
    return { level: "warning", message, fix: "To have those, install `tracenote` in its place." };
  }
  return { level: "ok", message: `The hooks run ${program}.` };
}
