import type { Hunk } from "@tracenote/schema";
import { diffArrays } from "diff";
import type { Lines } from "./hash-lines.js";

/** Lines `start` up to but not including `end`. Where the two are equal, it is the gap above line `start`. */
export interface Range {
  start: number;
  end: number;
}

/** A range of the old lines, and the range of the new ones that stands in its place. */
interface Change extends Range {
  to: Range;
}

const CONTEXT = 3;
/** The diff takes time by the square of its size. Past this many changed lines, the whole stretch is one change. */
const MAX_CHANGED_LINES = 400;

export function changesBetween(before: Lines, after: Lines): Change[] {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && before[head] === after[head]) head++;
  while (tail < shorter - head && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  const old = before.slice(head, before.length - tail);
  const now = after.slice(head, after.length - tail);
  if (old.length + now.length === 0) return [];

  const mayShareLines = old.length > 0 && now.length > 0 && old.length + now.length > 2;
  const parts = mayShareLines && diffArrays(old, now, { maxEditLength: MAX_CHANGED_LINES });
  if (!parts) return [{ start: head, end: head + old.length, to: { start: head, end: head + now.length } }];

  const changes: Change[] = [];
  let [from, to] = [head, head];
  for (const { added, removed, count } of parts) {
    if ((added || removed) && changes.at(-1)?.end !== from)
      changes.push({ start: from, end: from, to: { start: to, end: to } });
    if (!added) from += count;
    if (!removed) to += count;
    const last = changes.at(-1);
    if (last && (added || removed)) [last.end, last.to.end] = [from, to];
  }
  return changes;
}

/** Hunks that turn `before` into `after` when applied in order: each has new lines above it and old ones below. */
export function hunksBetween(before: Lines, after: Lines): Hunk[] {
  return changesBetween(before, after).map(({ start, end, to }) => ({
    line: to.start - 1,
    above: after.slice(Math.max(0, to.start - CONTEXT), to.start).join(" "),
    removed: before.slice(start, end).join(" "),
    added: after.slice(to.start, to.end).join(" "),
    below: before.slice(end, end + CONTEXT).join(" "),
  }));
}

/** Git cannot merge two changes with no untouched line between them. */
export function touches(a: Range, b: Range): boolean {
  return a.start <= b.end && b.start <= a.end;
}
