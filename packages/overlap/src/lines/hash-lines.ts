import type { Redactor } from "@tracenote/redact";

/** Stand above a file's first line and below its last, so that a hunk's context can name those places. */
export const TOP = "^";
export const BOTTOM = "$";

/** A file as hashes, between {@link TOP} and {@link BOTTOM}: line n, counted from 1, is at index n. */
export type Lines = readonly string[];

export const NO_LINES: Lines = [TOP, BOTTOM];

/** Secrets are removed first, since a short one could be found again by trying values until the hash matches. */
export function hashLines(text: string, redactor: Redactor): Lines {
  const plain = splitLines(text);
  const redacted = redactor.redact(text);
  let lines = redacted === text ? plain : splitLines(redacted);
  if (lines.length !== plain.length) lines = plain.map((line) => redactor.redact(line));
  return [TOP, ...lines.map(hashLine), BOTTOM];
}

/** Line ends do not count, so that a copy checked out with CRLF has the same hashes. */
export function splitLines(text: string): string[] {
  const lines = text.split(/\r?\n/);
  if (lines.at(-1) === "") lines.pop();
  return lines;
}

/** 32-bit FNV-1a. It is part of the shared format. */
function hashLine(line: string): string {
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < line.length; i++) hash = Math.imul(hash ^ line.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(36);
}

/** The hashes in one field of a hunk. */
export function hashesOf(field: string): string[] {
  return field ? field.split(" ") : [];
}
