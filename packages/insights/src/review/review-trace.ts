import type { Trace } from "@tracenote/schema";
import { claimedSuccess } from "./claimed-success.js";
import { cutOff } from "./cut-off.js";
import { failingEnd, recordedFailure } from "./failing-end.js";
import type { Finding } from "./finding.js";
import { looped } from "./looped.js";
import { unverifiedEdits } from "./unverified-edits.js";

export interface Review {
  /** `clean` means that no rule found anything, not that the work is right. */
  verdict: "clean" | "warnings" | "problems" | "running";
  /** Problems first. */
  findings: Finding[];
}

/** A run that has recorded nothing for this long is judged as if it had ended. */
const SILENT_MS = 3_600_000;

/** Tells by fixed rules whether the work went well. How a run ended is judged only once it has. */
export function reviewTrace(trace: Trace, now = Date.now()): Review {
  const isLive =
    trace.status === "running" && now - Date.parse(trace.current_datetime) - trace.duration * 1000 < SILENT_MS;
  const ending = isLive ? [] : [...failingEnd(trace), ...cutOff(trace)];
  const findings = [
    ...(ending.length > 0 ? ending : recordedFailure(trace)),
    ...claimedSuccess(trace),
    ...looped(trace),
    ...(isLive ? [] : unverifiedEdits(trace)),
  ].sort((a, b) => Number(a.severity === "warning") - Number(b.severity === "warning"));

  const worst = findings[0]?.severity;
  if (worst) return { verdict: worst === "problem" ? "problems" : "warnings", findings };
  return { verdict: isLive ? "running" : "clean", findings };
}
