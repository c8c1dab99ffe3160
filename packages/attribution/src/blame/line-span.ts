import { UserError } from "@tracenote/terminal";
import type { AttributedRange } from "./to-ranges.js";

/** Counted from 1; `end` is included. */
export interface LineSpan {
  start: number;
  end: number;
}

/** Reads `12`, `10-20` or `10-`. A comma will do for the dash, as in `git blame -L`. */
export function parseSpan(text: string): LineSpan {
  const [, first, last = first] = /^(\d{1,9})(?: *[-,:] *(\d{0,9}))?$/.exec(text.trim()) ?? [];
  const span = { start: Number(first), end: last === "" ? Number.POSITIVE_INFINITY : Number(last) };
  if (span.start >= 1 && span.end >= span.start) return span;
  throw new UserError(`"${text}" is not a range of lines; use 12, 10-20 or 10-, counted from 1.`);
}

export function clipRanges(ranges: readonly AttributedRange[], { start, end }: LineSpan): AttributedRange[] {
  return ranges
    .map((range) => ({
      ...range,
      start_line: Math.max(start, range.start_line),
      end_line: Math.min(end, range.end_line),
    }))
    .filter(({ start_line, end_line }) => start_line <= end_line);
}
