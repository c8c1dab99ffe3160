import { defaultRedactor, REDACTED } from "@tracenote/redact";
import { isObject } from "./check-trace.js";

const { redact } = defaultRedactor;
/** Two ids redacted to the same text would become one. */
const IDS = new Set(["id", "parent_id"]);

/** A copy of parsed JSON with the secrets taken out of every name and string. */
export function redactFields(value: unknown): unknown {
  if (typeof value === "string") return redact(value);
  if (Array.isArray(value)) return value.map(redactFields);
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, member]) => {
      if (IDS.has(name) && typeof member === "string") return [name, member];
      const isEmpty = member === null || member === "" || typeof member === "boolean";
      return [redact(name), !isEmpty && namesASecret(name) ? REDACTED : redactFields(member)];
    }),
  );
}

function namesASecret(name: string): boolean {
  return redact(`"${name}": "value"`).endsWith(`"${REDACTED}"`);
}
