import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Redactor } from "@tracenote/redact";
import { decodeText, ifPresent } from "@tracenote/state";
import { hashLines, type Lines } from "./hash-lines.js";

/** A larger file is compared as a whole, not by line. */
const MAX_FILE_BYTES = 1024 * 1024;

export interface Snapshot {
  lines: Lines;
  /** Changes whenever the file does. */
  stamp?: string;
}

/** A file in this checkout. A missing one is empty. */
export interface Copy extends Snapshot {
  text: string;
}

/** `undefined` if it has no lines to compare: a folder, a binary or a large file. Lines that are `known` are not hashed again. */
export function readCopy(root: string, path: string, redactor: Redactor, known?: Snapshot): Copy | undefined {
  const file = join(root, path);
  const stats = ifPresent(() => statSync(file, { throwIfNoEntry: false }));
  if (stats && (!stats.isFile() || stats.size > MAX_FILE_BYTES)) return undefined;
  const bytes = stats ? readFileSync(file) : Buffer.alloc(0);
  const stamp = stats && `${stats.ino} ${stats.size} ${stats.ctimeMs}`;
  if (stamp && stamp === known?.stamp) return { ...known, text: decodeText(bytes) };
  const copy = copyOf(bytes, redactor);
  return copy && { ...copy, stamp };
}

export function copyOf(bytes: Buffer, redactor: Redactor): Copy | undefined {
  const text = decodeText(bytes);
  return bytes.length > MAX_FILE_BYTES || text.includes("\0") ? undefined : { text, lines: hashLines(text, redactor) };
}
