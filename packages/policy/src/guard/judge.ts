import { isAbsolutePath, repoPath, slashes, type ToolRequest } from "@tracenote/connector/hook";
import { isAmong, parseCommands, within } from "@tracenote/shell";
import { invocationOf } from "../commands/invocation.js";
import { composed } from "../composed.js";
import type { CheckRule } from "../config/policy-schema.js";
import type { Scope, ScopedPolicy } from "../config/settings.js";
import { globCovering } from "../paths/match-glob.js";
import { expandPath, type Place } from "../paths/place.js";
import { absolutePath } from "../paths/target.js";
import { targetsOf } from "../paths/targets-of.js";
import { commandFindings, type Run } from "./command-findings.js";
import type { Finding } from "./finding.js";
import { pathFindings } from "./path-findings.js";

export interface DueCheck extends CheckRule {
  scope: Scope;
  /** The files about to be edited. */
  paths: string[];
}

export interface Judgement {
  /** Each command that the call would run. */
  runs: Run[];
  /** Every rule that it breaks, in order. */
  findings: Finding[];
  /** What has to pass before it goes ahead. */
  checks: DueCheck[];
}

/** Holds a tool call against the rules. It looks at the disk to resolve paths, but runs and changes nothing. */
export function judge(policies: readonly ScopedPolicy[], request: ToolRequest, start: Place): Judgement {
  const place = request.directory ? { ...start, cwd: absolutePath(slashes(request.directory), start) } : start;
  const isPowerShell = isAmong(request.name.toLowerCase(), "powershell pwsh");
  const commands = request.command ? parseCommands(request.command, isPowerShell ? "powershell" : "posix") : [];
  const runs = commands.map((command) => ({ command, call: invocationOf(command.words.map(composed)) }));
  const hasPathRules = policies.some(({ protect, edit_only, checks }) => protect ?? edit_only ?? checks);
  const barsReading = policies.some(({ protect }) => protect?.some(({ deny_read }) => deny_read));
  const targets = hasPathRules ? targetsOf(request, commands, place, barsReading) : [];

  const findings = policies.flatMap((policy) => [
    ...commandFindings(policy, runs, place),
    ...pathFindings(policy, targets, place),
  ]);
  if (runs.some(isApproval) && policies.some(({ checks }) => checks)) {
    const reason = "Only the person can approve a check, in their own terminal.";
    findings.push({
      decision: "deny",
      rule: "policy.checks",
      scope: "repo",
      subject: "tracenote policy approve",
      reason,
    });
  }

  const edited = targets
    .flatMap(({ access, real, isVague }) => (access === "read" || isVague ? [] : real))
    .filter((path) => !isAbsolutePath(path));
  const checks = policies.flatMap(({ checks = [], scope }) =>
    checks.flatMap((check) => {
      if (check.before === "commit")
        return runs.some((run) => isCommit(run, place)) ? { ...check, scope, paths: [] } : [];
      const paths = edited.filter((path) => !check.files || globCovering(check.files, path, place));
      return paths.length > 0 ? { ...check, scope, paths } : [];
    }),
  );
  return { runs, findings, checks };
}

function isApproval({ call: { program, operands } }: Run): boolean {
  return program === "tracenote" && operands[0] === "policy" && operands[1] === "approve";
}

function isCommit({ command, call: { program, operands, options } }: Run, place: Place): boolean {
  if (program !== "git" || operands[0] !== "commit" || options.has("--dry-run") || options.has("--help")) return false;
  const folder = expandPath(within(command.directory, options.get("-C") ?? "."), place);
  return !isAbsolutePath(repoPath(folder, place.root, place.cwd));
}
