import { createHash } from "node:crypto";
import { defaultRedactor, REDACTED } from "@tracenote/redact";
import { isObject } from "./check-trace.js";

const { redact, previewNamed } = defaultRedactor;

/** Takes the secrets out of every name and string in parsed JSON. Objects and arrays are changed in place. */
export function redactFields(json: unknown): unknown {
  // A body repeats a few names thousands of times.
  const names = new Map<string, { clean: string; holdsSecret: boolean }>();
  function judge(name: string) {
    const verdict = { clean: redact(name), holdsSecret: previewNamed(name, "", REDACTED.length) === REDACTED };
    names.set(name, verdict);
    return verdict;
  }

  function walk(value: unknown): unknown {
    if (typeof value === "string") return redact(value);
    if (Array.isArray(value)) for (const [i, item] of value.entries()) value[i] = walk(item);
    if (!isObject(value)) return value;
    for (const name of Object.keys(value)) {
      const { clean, holdsSecret } = names.get(name) ?? judge(name);
      const member = value[name];
      const isId = (name === "id" || name === "parent_id") && typeof member === "string";
      const isEmpty = member === null || member === "" || typeof member === "boolean";
      if (clean !== name) delete value[name];
      value[clean] = isId ? redactId(member) : holdsSecret && !isEmpty ? REDACTED : walk(member);
    }
    return value;
  }
  return walk(json);
}

/** Two ids redacted to the same text would become one, so an id that holds a secret is hashed. */
function redactId(id: string): string {
  return redact(id) === id ? id : createHash("sha256").update(id).digest("hex").slice(0, 32);
}
