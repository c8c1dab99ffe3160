import type { Redactor } from "@tracenote/redact";
import type { Trace } from "@tracenote/schema";

/** A copy with each string redacted, for a trace that has been in the caller's hands. */
export function redactTrace(trace: Trace, redactor: Redactor): Trace {
  const clean = (name: string, value: unknown) =>
    typeof value === "string" ? redactor.previewNamed(name, value, value.length * 2 + 16) : value;
  return JSON.parse(JSON.stringify(trace, clean));
}
