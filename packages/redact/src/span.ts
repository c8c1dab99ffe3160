/** Where a secret lies in a text: `[start, end)`. */
export type Span = readonly [start: number, end: number];

export const REDACTED = "[REDACTED]";

/** Calls `visit` on each match of a global pattern. It may return the position from which to search on. */
export function eachMatch(pattern: RegExp, text: string, visit: (match: RegExpExecArray) => number | undefined): void {
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const resume = visit(match) ?? 0;
    pattern.lastIndex = Math.max(pattern.lastIndex, resume, match.index + 1);
  }
}

/** `text` up to `end` with each span replaced. A span that starts before `end` is replaced whole. */
export function replaceSpans(text: string, spans: Span[], end = text.length): string {
  let out = "";
  let at = 0;
  for (const [start, stop] of spans.sort((a, b) => a[0] - b[0])) {
    if (start >= end) break;
    if (start >= at) out += text.slice(at, start) + REDACTED;
    at = Math.max(at, stop);
  }
  return out + text.slice(at, Math.max(at, end));
}
