import { decodeText, errorMessage } from "@tracenote/state";
import { LIMITS } from "../limits.js";
import { Refusal } from "../refusal.js";

const [QUOTE, BACKSLASH, COMMA, OPEN, CLOSE] = [0x22, 0x5c, 0x2c, 0x7b, 0x7d];
/** Sets the one bit in which a square bracket differs from a curly one. */
const EITHER_BRACKET = 0x20;

/** Parses a body, once its shape is known to be within the limits. */
export function parseJson(body: Buffer): unknown {
  const text = decodeText(body);
  checkShape(text);
  try {
    return JSON.parse(text);
  } catch (error) {
    // The rest of the parser's message quotes the body.
    const place = / at position \d+/.exec(errorMessage(error))?.[0] ?? "";
    throw new Refusal(400, text.trim() ? `The body is not valid JSON${place}.` : "The body is empty; send JSON.");
  }
}

function checkShape(text: string): void {
  let depth = 0;
  let values = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === QUOTE) i = endOfString(text, i);
    else if (code === COMMA) values++;
    else if ((code | EITHER_BRACKET) === CLOSE) depth--;
    else if ((code | EITHER_BRACKET) === OPEN) {
      values += 2;
      if (++depth > LIMITS.nesting)
        throw new Refusal(400, `The JSON's nesting is over the limit of ${LIMITS.nesting} levels.`);
    }
  }
  if (values > LIMITS.values) throw new Refusal(413, `The JSON holds more than the limit of ${LIMITS.values} values.`);
}

function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let slashes = 0;
    while (text.charCodeAt(end - slashes - 1) === BACKSLASH) slashes++;
    if (slashes % 2 === 0) return end;
  }
  return text.length;
}
