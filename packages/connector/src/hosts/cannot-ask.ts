import type { Verdict } from "./host.js";

/** The reason to deny with, on a host where a hook cannot have the person asked. Letting the call pass would skip the rule. */
export function reasonToDeny({ decision, reason }: NonNullable<Verdict["decision"]>): string {
  if (decision === "deny") return reason;
  return `${reason}\nThis needs the user's approval, which cannot be asked for here. Tell the user, who can do it themselves.`;
}
