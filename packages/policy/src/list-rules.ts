import type { Config } from "@tracenote/connector";
import { isApproved } from "./checks/approvals.js";
import { policiesOf, type Scope } from "./config/settings.js";

export interface ListedRule {
  scope: Scope;
  kind: "deny_commands" | "presets" | "protect" | "edit_only" | "checks";
  pattern: string;
  effect: string;
  /** For a check. The person's own need no approval. */
  approved?: boolean;
}

/** The guard rules in force, in the order in which they are tried. `repo` is a `repoKey`. */
export function listRules(config: Config, home: string, repo: string): ListedRule[] {
  return policiesOf(config).flatMap(
    ({ scope, deny_commands = [], presets = [], protect = [], edit_only = [], checks = [] }) => {
      const rule = (kind: ListedRule["kind"], pattern: string, effect: string) => ({ scope, kind, pattern, effect });
      return [
        ...deny_commands.map(({ pattern, decision }) => rule("deny_commands", pattern, decision)),
        ...presets.map(({ name, decision, except }) =>
          rule("presets", except.length > 0 ? `${name}, except ${except.join(", ")}` : name, decision),
        ),
        ...protect.map(({ pattern, decision, deny_read, negated }) =>
          rule("protect", pattern, negated ? "exception" : `${decision} ${deny_read ? "edits and reads" : "edits"}`),
        ),
        ...edit_only.map(({ pattern, negated }) => rule("edit_only", pattern, negated ? "exception" : "may edit")),
        ...checks.map(({ command, before }) => ({
          ...rule("checks", command, `before ${before}`),
          approved: scope === "user" || isApproved(home, repo, command),
        })),
      ];
    },
  );
}
