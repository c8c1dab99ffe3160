import type { Config } from "@tracenote/connector/hook";
import type { AlertRule } from "./alert-schemas.js";
import type { Policy } from "./policy-schema.js";

export type Scope = "repo" | "user";

export interface ScopedPolicy extends Policy {
  scope: Scope;
}

/** The repo's rules, then the person's. Each set applies by itself, so neither can loosen the other. */
export function policiesOf(config: Config): ScopedPolicy[] {
  return (["repo", "user"] as const).flatMap((scope) => {
    const policy = config[scope].policy as Policy | undefined;
    return policy ? { ...policy, scope } : [];
  });
}

export function alertRulesOf({ repo, user }: Config): AlertRule[] {
  return [...((repo.alerts as AlertRule[] | undefined) ?? []), ...((user.alerts as AlertRule[] | undefined) ?? [])];
}
