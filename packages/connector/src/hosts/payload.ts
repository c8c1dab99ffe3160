// Lenient readers for what hosts send: a field of the wrong type is a missing field.
import type { Payload } from "./host.js";

const LAST_TIME = 253_402_300_799_999;

export function asObject(value: unknown): Payload | undefined {
  return typeof value === "object" && value !== null && !Array.isArray(value) ? (value as Payload) : undefined;
}

export function asObjects(value: unknown): Payload[] {
  return Array.isArray(value) ? value.filter((item): item is Payload => asObject(item) !== undefined) : [];
}

/** An empty string is missing too. */
export function asText(value: unknown): string | undefined {
  return typeof value === "string" && value !== "" ? value : undefined;
}

export function asCount(value: unknown): number | undefined {
  return typeof value === "number" && value >= 0 && value <= Number.MAX_SAFE_INTEGER ? Math.round(value) : undefined;
}

/** Milliseconds, from milliseconds or an ISO time. */
export function asTime(value: unknown): number | undefined {
  const time = asCount(typeof value === "string" ? Number(value) || Date.parse(value) : value);
  return time && time <= LAST_TIME ? time : undefined;
}

/** The text of a string, or of a list of content blocks. */
export function blockText(content: unknown): string | undefined {
  if (typeof content === "string") return content;
  return asText(
    asObjects(content)
      .flatMap((block) => asText(block.text) ?? [])
      .join("\n"),
  );
}

/** Some hosts send a value as a JSON string. Other text, such as a patch, stays as it is. */
export function decodeJson(value: unknown): unknown {
  if (typeof value !== "string" || !/^\s*[{"]/.test(value)) return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}

export function sessionIdOf(payload: Payload): string {
  const id = asText(payload.session_id);
  if (!id) throw new Error("The payload has no session_id.");
  return id;
}

/** `PreToolUse` and `preToolUse` are one event. */
export function camelCase(event: string): string {
  return event.charAt(0).toLowerCase() + event.slice(1);
}

export function pascalCase(event: string): string {
  return event.charAt(0).toUpperCase() + event.slice(1);
}
