import type { Scope } from "../config/settings.js";

/** One rule that a tool call breaks. */
export interface Finding {
  decision: "deny" | "ask";
  /** Such as `policy.protect ".env"`. */
  rule: string;
  scope: Scope;
  /** The command or file that broke it. */
  subject: string;
  reason: string;
}

/** The first deny, else the first ask: a broad ask never lets through what a later rule denies. */
export function deciding(findings: readonly Finding[]): Finding | undefined {
  return findings.find(({ decision }) => decision === "deny") ?? findings[0];
}
