import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Redactor } from "@tracenote/redact";
import { decodeText, ifPresent } from "@tracenote/state";
import { hashLines, type Lines } from "./hash-lines.js";

/** A larger file is compared as a whole, not by line. */
const MAX_FILE_BYTES = 1024 * 1024;

/** A file in this checkout. A missing one is empty. */
export interface Copy {
  text: string;
  lines: Lines;
}

/** `undefined` if it has no lines to compare: a folder, a binary or a large file. */
export function readCopy(root: string, path: string, redactor: Redactor): Copy | undefined {
  const file = join(root, path);
  const stats = ifPresent(() => statSync(file, { throwIfNoEntry: false }));
  if (stats && (!stats.isFile() || stats.size > MAX_FILE_BYTES)) return undefined;
  return copyOf(stats ? readFileSync(file) : Buffer.alloc(0), redactor);
}

export function copyOf(bytes: Buffer, redactor: Redactor): Copy | undefined {
  const text = decodeText(bytes);
  return bytes.length > MAX_FILE_BYTES || text.includes("\0") ? undefined : { text, lines: hashLines(text, redactor) };
}
