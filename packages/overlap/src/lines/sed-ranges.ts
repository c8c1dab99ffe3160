import type { Range } from "./diff-lines.js";

const LINE_NUMBERS = /^(\d+)(?:,(\d+))?\s*[acdis]/;
const PATTERN = /^(?:s([/|#,@])((?:\\.|(?!\1)[^\\])*)\1|\/((?:\\.|[^\\/])*)\/\s*[acdis])/;
/** Whatever is not a plain character that must be there: a class, an escape, a repeated character or an operator. */
const NOT_LITERAL = /\[[^\]]*\]|\\?[^\\]\\?[*?{][\d,]*\\?\}?|\\[^./]|[.*+?^$(){}]/;

/**
 * The lines that a `sed -i` or `perl -pi` script may change; `undefined` unless it is one simple command.
 * The pattern is not run, since it could take any time: lines count that hold its longest plain piece.
 */
export function sedRanges(words: readonly string[], lines: readonly string[]): Range[] | undefined {
  const scripts = words.filter((word) => word.length < 2000 && (LINE_NUMBERS.test(word) || PATTERN.test(word)));
  const [script = ""] = scripts;
  if (scripts.length !== 1 || /[;\n]\s*(?:\d+|s[/|#,@]|\/.*\/[acdis])/.test(script)) return undefined;

  const [, first, last = first] = LINE_NUMBERS.exec(script) ?? [];
  if (first) return [{ start: Number(first), end: Number(last) + 1 }];

  const [, , substituted, addressed] = PATTERN.exec(script) ?? [];
  const pattern = substituted ?? addressed ?? "";
  if (/\||\)\\?[*?{]/.test(pattern) || /[/|#,@]g?[iI]g?$/.test(script)) return undefined;
  const pieces = pattern.replace(/\\([./])/g, (_, plain) => (plain === "." ? "\0" : plain)).split(NOT_LITERAL);
  const piece = pieces.reduce((a, b) => (b.length > a.length ? b : a)).replaceAll("\0", ".");
  if (piece.length < 2) return undefined;
  return lines.flatMap((line, i) => (line.includes(piece) ? { start: i + 1, end: i + 2 } : []));
}
