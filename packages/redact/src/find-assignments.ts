// Secrets that are known by their name: `.env` lines, JSON, YAML, headers, query strings and command-line flags.
import { eachMatch, type Span } from "./span.js";

const PASSWORD = "pass(?:word|wd|phrase)|[_.-](?:pass|pwd|pw)|;pwd";
const KEY = "(?:api|access|private|secret|signing|encryption|master|account|license|auth|agent|app|session)[_.-]?key";
const HEADER = "authorization|cookie";
// Only these endings keep a name secret: `token_count`, `max_tokens` and `password_file` hold none.
const NAME = `(?:${PASSWORD}|${KEY}|${HEADER}|secret|token|credentials?|_key|_auth|_pat|[?&]sig(?:nature)?|[?&]key)(?:[_.-]?(?:base|value|hash|prod|production|staging|dev|test|live|old|new|\\d{1,3}))?`;
/** A piece of every {@link NAME}. Most text has none, and a hook then saves the milliseconds of compiling the rest. */
const PART_OF_NAME = /pass|pw|key|auth|cookie|secret|token|credential|_pat(?!h\b)|sig/i;

const ASSIGNMENT = new RegExp(
  `(${NAME})(?:(\\\\{0,3}["']?\\]?[ \\t]{0,24}(?::=|=>|=(?!=)|:(?!:))[ \\t]{0,24})|( is | ))`,
  "gi",
);
const SECRET_NAME = new RegExp(`${NAME}$`, "i");
const PASSWORD_NAME = new RegExp(`^(?:${PASSWORD})`, "i");
const HEADER_NAME = new RegExp(`^(?:${HEADER})`, "i");
const LOGIN_FLAG =
  /((?:curl\b[^\n|;&]{0,200}? (?:-u ?|--user[ =])["']?[^\s:"']{1,64}:)|(?:mysql\w{0,8}|mariadb)\b[^\n|;&]{0,200}? -p["']?|sshpass -p ?["']?)([^\s"']+)/g;

const BARE_VALUE = /[^\s"'`]+/y;
const QUERY_VALUE = /[^\s"'`&]+/y;
const REST_OF_LINE = /[^\r\n"']+/y;
const OPENING_QUOTE = /\\{0,3}["'`]/y;
/** Code that names a secret without holding it. */
const REFERENCE =
  /^(?:\$\{|\$\(|\$[A-Z_][A-Z0-9_]*$|<[\w-]+>$|\[REDACTED\]|process\.env\b|os\.environ\b|(?:true|false|null|undefined|None|string|str|number|boolean|await|new)[,;)]*$|[[{(]$)/;
const CALL = /^[A-Za-z_][\w.]{0,80}\(/;

/** Whether the value of a property with this name is a secret, whatever it looks like. */
export function isSecretName(name: string): boolean {
  const found = PART_OF_NAME.test(name.slice(-64)) ? SECRET_NAME.exec(name.slice(-64))?.[0] : undefined;
  return found !== undefined && found !== "_key";
}

const hasLoginCommand = (text: string) =>
  text.includes("-") && /-[up]/.test(text) && /curl|mysql|mariadb|sshpass/.test(text);

/** `false` if no named secret starts in the text. Far quicker than looking. */
export function mayHoldAssignment(text: string): boolean {
  return PART_OF_NAME.test(text) || hasLoginCommand(text);
}

export function findAssignments(text: string, spans: Span[]): void {
  if (PART_OF_NAME.test(text)) findNamedValues(text, spans);
  if (hasLoginCommand(text)) {
    eachMatch(
      LOGIN_FLAG,
      text,
      ({ index, 0: all, 1: lead = "" }) => void spans.push([index + lead.length, index + all.length]),
    );
  }
}

function findNamedValues(text: string, spans: Span[]): void {
  eachMatch(ASSIGNMENT, text, (match) => {
    const { index, 1: name = "", 2: operator, 3: gap } = match;
    // `sort_key` is a column; `STRIPE_KEY` is a secret.
    if (name.startsWith("_key")) return undefined;
    const start = index + match[0].length;
    const isFlag = gap === " " && /(?:^|\s)--[\w-]*$/.test(text.slice(Math.max(0, index - 32), index + 1));
    const isSentence = gap === " is " && PASSWORD_NAME.test(name);
    if (operator === undefined && !isFlag && !isSentence) return undefined;

    // Judged by its start alone: the search goes on inside a value that is no secret, and must not read it all each time.
    const head = text.slice(start, start + 100);
    const quoted = quotedValue(head, 0);
    const value = head.slice(...(quoted ?? matchAt(bareValuePattern(name), head, 0) ?? [0, 0]));
    if (!value) return undefined;
    const isSecret = quoted
      ? !/^(?:\$\{|\$[A-Z_]+$|\[REDACTED\]$)/.test(value)
      : isLiteral(name, operator ?? gap, value);
    const span = isSecret && (quotedValue(text, start) ?? matchAt(bareValuePattern(name), text, start));
    if (!span) return undefined;
    spans.push(span);
    return span[1];
  });
}

function bareValuePattern(name: string): RegExp {
  if (HEADER_NAME.test(name)) return REST_OF_LINE;
  return /^[?&]/.test(name) ? QUERY_VALUE : BARE_VALUE;
}

function isLiteral(name: string, operator: string | undefined, value: string): boolean {
  if (REFERENCE.test(value)) return false;
  if (operator === "=") return true;
  if (CALL.test(value)) return false;
  if (operator === " ") return !value.startsWith("-");
  if (operator === " is ") return /[^A-Za-z.,;!?]/.test(value);
  // "Unexpected token: identifier" is an error message.
  return name !== "token" || (value.length >= 8 && !/^[a-z]{1,15}[.,;]?$/.test(value));
}

function matchAt(pattern: RegExp, text: string, start: number): Span | undefined {
  pattern.lastIndex = start;
  return pattern.test(text) ? [start, pattern.lastIndex] : undefined;
}

/** The inside of a string that opens at `start`, escaped or not. One that never closes runs to the end of its line. */
function quotedValue(text: string, start: number): Span | undefined {
  const opening = matchAt(OPENING_QUOTE, text, start);
  if (!opening) return undefined;
  const quote = text.slice(...opening);
  let at = opening[1];
  while (at < text.length && text[at] !== "\n" && !text.startsWith(quote, at)) at += text[at] === "\\" ? 2 : 1;
  return [opening[1], Math.min(at, text.length)];
}
