import { existsSync } from "node:fs";
import { isAbsolutePath } from "@tracenote/connector/hook";
import type { ScopedPolicy } from "../config/settings.js";
import { type Glob, globCovering } from "../paths/match-glob.js";
import type { Place } from "../paths/place.js";
import type { Target } from "../paths/target.js";
import type { Finding } from "./finding.js";

const MAX_LISTED = 20;

export function pathFindings(
  { protect = [], edit_only = [], scope }: ScopedPolicy,
  targets: readonly Target[],
  place: Place,
): Finding[] {
  const findings: Finding[] = [];
  const unreadable = protect.filter(({ deny_read, negated }) => deny_read || negated);
  const subjectOf = ({ name }: Target, path: string) => (path === name ? name : `${name} (${path})`);

  for (const target of targets) {
    const { access, name, real } = target;
    const rules = access === "read" ? unreadable : protect;
    const paths = new Set([
      name,
      ...real,
      ...(access === "delete" ? real.flatMap((path) => heldBy(path, rules, place)) : []),
    ]);
    for (const path of paths) {
      const rule = globCovering(rules, path, place);
      if (!rule) continue;
      const verb = access === "read" ? "read" : "change";
      const reason =
        rule.reason ??
        (rule.decision === "ask"
          ? `A person must approve before agents ${verb} this file.`
          : `Agents may not ${verb} this file.`);
      findings.push({
        decision: rule.decision,
        rule: `policy.protect "${rule.pattern}"`,
        scope,
        subject: subjectOf(target, path),
        reason,
      });
    }
  }

  // A list of nothing but exceptions, like an empty one, is what a mistake in the config can leave behind.
  if (edit_only.every(({ negated }) => negated)) return findings;
  // A glob without a folder, such as `*.md`, must not open up the whole disk.
  const outsideGlobs = edit_only.filter(({ scope, negated }) => scope !== "anywhere" || negated);
  for (const target of targets) {
    if (target.access === "read" || target.isVague) continue;
    const barred = target.real.find(
      (path) => !globCovering(isAbsolutePath(path) ? outsideGlobs : edit_only, path, place),
    );
    if (barred === undefined) continue;
    const allowed = edit_only
      .slice(0, MAX_LISTED)
      .map(({ pattern }) => pattern)
      .join(", ");
    const reason = `Agents may change only ${allowed}${edit_only.length > MAX_LISTED ? " and others" : ""}.`;
    findings.push({ decision: "deny", rule: "policy.edit_only", scope, subject: subjectOf(target, barred), reason });
  }
  return findings;
}

/** What deleting a folder would take with it, of the paths that the globs spell out. The folder is not searched. */
function heldBy(folder: string, globs: readonly Glob[], { root }: Place): string[] {
  if (isAbsolutePath(folder) && !root.startsWith(`${folder}/`)) return [];
  const prefix = folder === "." || isAbsolutePath(folder) ? "" : `${folder}/`;
  if (!existsSync(`${root}/${prefix}.`)) return [];
  return globs
    .flatMap(({ base, scope }) => (base ? (scope === "anywhere" ? prefix : "") + base : []))
    .filter((path) => path.startsWith(prefix) && existsSync(`${root}/${path}`));
}
