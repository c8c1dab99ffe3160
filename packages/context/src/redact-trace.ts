import type { Redactor } from "@tracenote/redact";
import type { Trace } from "@tracenote/schema";

/** A copy with each string and each name redacted, for a trace that has been in the caller's hands. */
export function redactTrace(trace: Trace, redactor: Redactor): Trace {
  function clean(name: string, value: unknown): unknown {
    if (typeof value === "string") return redactor.previewNamed(name, value, value.length * 2 + 16);
    if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, field]) => [redactor.redact(key), field]));
  }
  return JSON.parse(JSON.stringify(trace), clean);
}
