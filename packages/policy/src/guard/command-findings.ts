import type { SimpleCommand } from "@tracenote/shell";
import { fitsPattern, fitsStatement } from "../commands/command-pattern.js";
import { DESTRUCTIVE, destructiveRule } from "../commands/destructive-preset.js";
import type { Invocation } from "../commands/invocation.js";
import { sqlStatements } from "../commands/sql-statements.js";
import type { ScopedPolicy } from "../config/settings.js";
import type { Place } from "../paths/place.js";
import type { Finding } from "./finding.js";

export interface Run {
  command: SimpleCommand;
  call: Invocation;
}

export function commandFindings(
  { deny_commands = [], presets = [], scope }: ScopedPolicy,
  runs: readonly Run[],
  place: Place,
): Finding[] {
  const findings: Finding[] = [];
  const withSql = runs.map((run) => ({ ...run, sql: sqlStatements(run.command, run.call.program) }));
  const hasSql = withSql.some(({ sql }) => sql.length > 0);
  const programs = new Set(runs.map(({ call }) => call.program));
  for (const { pattern, words, decision, reason } of deny_commands) {
    if (!hasSql && !programs.has(words.program) && !words.program.includes("*")) continue;
    for (const { command, call, sql } of withSql) {
      if (!fitsPattern(words, call, command.pipedFrom) && !sql.some((one) => fitsStatement(words, one))) continue;
      const why =
        reason ??
        (decision === "ask" ? "This command needs a person's approval." : "Agents may not run this command here.");
      findings.push({
        decision,
        rule: `policy.deny_commands "${pattern}"`,
        scope,
        subject: command.words.join(" "),
        reason: why,
      });
      break;
    }
  }
  for (const { name, decision, except } of presets) {
    for (const { command, call } of runs) {
      const broken = destructiveRule(command, call, place);
      if (!broken || except.includes(broken)) continue;
      findings.push({
        decision,
        rule: `policy.presets "${name}/${broken}"`,
        scope,
        subject: command.words.join(" "),
        reason: DESTRUCTIVE[broken],
      });
    }
  }
  return findings;
}
