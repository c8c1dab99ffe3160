import { isSecretName } from "./find-assignments.js";
import { REDACTED } from "./span.js";
import { truncate } from "./truncate.js";

const MAX_DEPTH = 12;

/**
 * Compact JSON for any value, within `max`. It stops reading once it has enough, and survives cycles, BigInt and
 * throwing getters. Each string goes through `preview` by itself, before JSON's escapes can hide a secret's shape.
 */
export function previewValue(root: unknown, max: number, preview: (text: string, max: number) => string): string {
  if (typeof root === "string") return preview(root, max);
  let out = "";
  const ancestors: object[] = [];

  function writeText(text: string): void {
    out += JSON.stringify(preview(text, Math.max(1, max - out.length + 1)));
  }

  function write(read: () => unknown): void {
    const before = out;
    const depth = ancestors.length;
    try {
      const value = read();
      if (typeof value === "string") writeText(value);
      else if (typeof value === "function") writeText(`[Function ${value.name}]`);
      else if (typeof value === "symbol") writeText(value.toString());
      else if (typeof value !== "object" || value === null) out += String(value);
      else if (ancestors.includes(value)) out += '"[Circular]"';
      else if (depth >= MAX_DEPTH) out += '"[Deep]"';
      else {
        ancestors.push(value);
        writeObject(value);
      }
    } catch {
      out = `${before}"[Unreadable]"`;
    }
    ancestors.length = depth;
  }

  function writeObject(value: object): void {
    if (Array.isArray(value) || value instanceof Set) writeItems(value);
    else if (value instanceof Map) writeEntries(value.keys(), (key) => value.get(key));
    else if (value instanceof Date) writeText(value.toISOString());
    else if (value instanceof URL) writeText(value.href);
    else if (value instanceof Error) writeText(`${value.name}: ${value.message}`);
    else if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) writeText(`[${value.byteLength} bytes]`);
    else writeEntries(Object.keys(value), (key) => (value as Record<string, unknown>)[key]);
  }

  function writeItems(items: Iterable<unknown>): void {
    let separator = "";
    out += "[";
    for (const item of items) {
      if (out.length > max) return;
      out += separator;
      separator = ",";
      write(() => item);
    }
    out += "]";
  }

  function writeEntries<Key>(keys: Iterable<Key>, get: (key: Key) => unknown): void {
    let separator = "";
    out += "{";
    for (const key of keys) {
      if (out.length > max) return;
      const name = String(key);
      out += separator;
      separator = ",";
      writeText(name);
      out += ":";
      write(() => (isSecretName(name) ? hide(get(key)) : get(key)));
    }
    out += "}";
  }

  write(() => root);
  return truncate(out, max);
}

function hide(value: unknown): unknown {
  return value === null || value === undefined || typeof value === "boolean" || value === "" ? value : REDACTED;
}
