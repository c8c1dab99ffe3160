import { findAssignments, isSecretName, mayHoldAssignment } from "./find-assignments.js";
import { findTokens, mayHoldToken } from "./find-tokens.js";
import { previewValue } from "./preview-value.js";
import { eachMatch, REDACTED, replaceSpans, type Span } from "./span.js";
import { truncate } from "./truncate.js";

export interface Redactor {
  /** The whole text, with each secret replaced by `[REDACTED]`. */
  redact(text: string): string;
  /** Redacts, then cuts to `max`. The cost follows `max`, not the size of the text. */
  preview(text: string, max: number): string;
  /** A string's preview, or compact JSON for any other value. Never throws. */
  previewValue(value: unknown, max: number): string;
  /** Like `previewValue`, for a value whose name may show it to be a secret, such as a tag called `api_key`. */
  previewNamed(name: string, value: unknown, max: number): string;
}

export interface RedactorOptions {
  /** More things to remove. A string is the source of a regular expression; an invalid one throws a SyntaxError. */
  patterns?: readonly (string | RegExp)[] | undefined;
}

/** How far past a preview's end to read, so that a secret which starts inside the preview is still recognised. */
const LOOKAHEAD = 1024;
/** The user's patterns may have to see their match's end, such as a closing marker. */
const PATTERN_LOOKAHEAD = 65_536;

export function createRedactor({ patterns = [] }: RedactorOptions = {}): Redactor {
  const custom = patterns.map((pattern) =>
    typeof pattern === "string"
      ? new RegExp(pattern, "g")
      : new RegExp(pattern, `${pattern.flags.replace(/[gy]/g, "")}g`),
  );
  const lookahead = custom.length > 0 ? PATTERN_LOOKAHEAD : LOOKAHEAD;

  function findSecrets(text: string): Span[] {
    const spans: Span[] = [];
    findTokens(text, spans);
    findAssignments(text, spans);
    for (const pattern of custom) {
      eachMatch(pattern, text, ({ index, 0: found }) => void (found && spans.push([index, index + found.length])));
    }
    return spans;
  }

  const redact = (text: string) => replaceSpans(text, findSecrets(text));

  function preview(text: string, max: number): string {
    if (custom.length === 0) {
      const head = text.slice(0, max + 64);
      if (!mayHoldToken(head) && !mayHoldAssignment(head)) return truncate(text, max);
    }
    // Redaction can shrink the text, so read on until there is enough of it.
    for (let end = max + 64; end + lookahead < text.length; end *= 4) {
      const window = text.slice(0, end + lookahead);
      const clean = replaceSpans(window, findSecrets(window), end);
      if (clean.length > max + 32) return truncate(clean, max);
    }
    return truncate(redact(text), max);
  }

  return {
    redact,
    preview,
    previewValue: (value, max) => previewValue(value, max, preview),
    previewNamed: (name, value, max) => previewValue(isSecretName(name) ? REDACTED : value, max, preview),
  };
}

/** The built-in rules alone. */
export const defaultRedactor: Redactor = /* @__PURE__ */ createRedactor();
