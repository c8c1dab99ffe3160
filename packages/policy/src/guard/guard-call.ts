import { join } from "node:path";
import type { HookContext, PluginResult, ToolRequest } from "@tracenote/connector/hook";
import { createOnce, digest } from "@tracenote/state";
import { isApproved, repoKey } from "../checks/approvals.js";
import { runCheck } from "../checks/run-check.js";
import { policiesOf } from "../config/settings.js";
import { placeOf } from "../paths/place.js";
import { deciding, type Finding } from "./finding.js";
import { type DueCheck, judge } from "./judge.js";

/** For all the checks of one call. The host gives up on the hook after 120 seconds, and then lets the tool run. */
const CHECKS_MS = 110_000;

/** The policy's verdict on a tool call. It keeps no memory of earlier calls, so a deny holds on every retry. */
export function guardCall(context: HookContext, request: ToolRequest): PluginResult | undefined {
  const { config, root, cwd, env } = context;
  const policies = policiesOf(config);
  if (policies.length === 0) return undefined;
  const { findings, checks } = judge(policies, request, placeOf(root, cwd, env));
  const notices: string[] = [];
  let finding = deciding(findings);
  if (finding?.decision !== "deny") finding = firstFailure(checks, context, notices) ?? finding;
  if (!finding) return notices.length > 0 ? { notice: notices.join("\n") } : undefined;

  const { decision, rule, reason } = finding;
  const subject = config.redactor.preview(finding.subject, 200);
  const told = `Tracenote ${decision === "deny" ? "stopped" : "asks about"} \`${subject}\` (${rule}): ${reason}`;
  const advice = rule.startsWith("policy.checks ")
    ? "Mend that first, then try again."
    : "Trying again will not help. Do not work around this rule; if the task needs it, tell the user.";
  return {
    decision: { decision, rule, reason: decision === "deny" ? `${told}\n${advice}` : told },
    notice: [...notices, config.redactor.preview(told, 1000)].join("\n"),
  };
}

function firstFailure(checks: readonly DueCheck[], context: HookContext, notices: string[]): Finding | undefined {
  const { home, root, repo, env, config, now, id } = context;
  for (const check of checks) {
    const { command, scope, before, paths } = check;
    if (scope === "repo" && !isApproved(home, repoKey(repo, root), command)) {
      if (isFirstTime(join(home, "cache", `unapproved-${digest(id + command)}`))) {
        const shown = config.redactor.preview(command, 300);
        notices.push(
          `Tracenote skipped the repo's check \`${shown}\`, which you have not approved. Run \`tracenote policy approve\` in a terminal.`,
        );
      }
      continue;
    }
    const timeoutMs = Math.max(1, Math.min(check.timeout_seconds * 1000, now + CHECKS_MS - Date.now()));
    const reason = runCheck(command, {
      cwd: root,
      env: { ...env, TRACENOTE_FILES: paths.slice(0, 200).join("\n") },
      timeoutMs,
      redactor: config.redactor,
    });
    if (reason)
      return {
        decision: "deny",
        rule: `policy.checks "${command}"`,
        scope,
        subject: before === "commit" ? "git commit" : paths.join(", "),
        reason,
      };
  }
  return undefined;
}

function isFirstTime(marker: string): boolean {
  try {
    return createOnce(marker);
  } catch {
    // A full disk must not cost the call its other checks.
    return true;
  }
}
