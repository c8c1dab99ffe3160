import { printableLine, truncate } from "@tracenote/redact";

export interface Finding {
  rule: "ended_on_failure" | "claimed_success" | "looped" | "unverified_edits" | "cut_off" | "failed";
  severity: "problem" | "warning";
  title: string;
  detail: string;
  /** The ids of the steps that show it, the most telling first. */
  steps: string[];
}

/** Recorded text, short enough to sit in a sentence. */
export function quote(text: string): string {
  return `“${truncate(printableLine(text), 100)}”`;
}
