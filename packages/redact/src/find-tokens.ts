// Secrets that are known by their shape. Each pattern either succeeds on a run of characters or gives up within a
// bounded distance, so the search stays linear on any input.
import { eachMatch, type Span } from "./span.js";

/** Vendors' keys, as their prefixes and what follows. A short prefix must begin a word: "task-…" is no key. */
const KEYS: [prefixes: string, rest: string, mustBeginWord?: true][] = [
  ["sk-", "(?:ant|proj|svcacct|admin|or)-[\\w-]{12,}"],
  ["sk- xai- gsk_ pplx-", "[\\w-]{20,}", true],
  ["hf_ npm_ r8_", "[A-Za-z0-9]{30,}", true],
  ["sk_ rk_", "(?:live|test)_[A-Za-z0-9]{10,}"],
  ["ghp_ gho_ ghu_ ghs_ ghr_", "[A-Za-z0-9]{20,}"],
  [
    "github_pat_ glpat- whsec_ shpat_ shpss_ shpca_ dop_v1_ lin_api_ lsv2_ GOCSPX- pypi-AgE dckr_pat_ tni_ tnr_",
    "[\\w-]{20,}",
  ],
  ["xox", "[abeoprs]-[A-Za-z0-9-]{10,}"],
  ["xapp-", "[A-Za-z0-9-]{10,}"],
  ["AKIA ASIA", "[A-Z0-9]{16}"],
  ["AIza", "[\\w-]{30,}"],
  ["ya29", "\\.[\\w.-]{20,}"],
  ["SG.", "[\\w-]{16,32}\\.[\\w-]{16,}"],
  ["AGE-SECRET-KEY-1", "[A-Z0-9]{20,}"],
  ["hooks.slack", "\\.com/(?:services|workflows|triggers)/[\\w/-]{10,}"],
  ["discord", "(?:app)?\\.com/api/webhooks/[\\w/-]{10,}"],
];
const PREFIXES = KEYS.map(([prefixes]) => prefixes)
  .join(" ")
  .split(" ");
/** Up to here, looking for each prefix costs less than the millisecond in which a hook would compile the pattern. */
const SHORT_TEXT = 16_384;

let vendorKey: RegExp | undefined;

function keyPattern([prefixes, rest, mustBeginWord]: (typeof KEYS)[number]): string {
  const prefix = `(?:${prefixes.replaceAll(".", "\\.").replaceAll(" ", "|")})`;
  // `\n`, `%20` and a colour code end the word before.
  const afterBreak = `(?<=(?:^|[^A-Za-z0-9]|\\\\[nrt]|%[0-9A-F]{2}|[0-9[]m)${prefix})`;
  return prefix + (mustBeginWord ? afterBreak : "") + rest;
}

const JWT = /eyJ[\w-]{8,}(?:\.[\w-]+){0,4}/g;
const KEY_BEGIN = /-----BEGIN [A-Z0-9 ]{0,40}PRIVATE KEY(?: BLOCK)?-----/g;
// A port followed by a path is no password: `http://localhost:4873/@scope/name`.
const URL_PASSWORD =
  /(:\\?\/\\?\/[^\s:/"'<>]{0,128}:)(?!\d{1,5}[/?#,])([^\s"'<>@]{1,256}(?:@[^\s"'<>@/]{0,64}){0,4})@/g;
const URL_TOKEN = /(:\/\/)([\w-]{20,256})@/g;
const BEARER = /(bearer(?:[ \t]{1,8}|%20))([\w.~+/=-]{6,})/gi;

/** No vendor's key is shorter, nor is a JWT. */
const SHORTEST_KEY = 13;

/** `false` if no token starts in the text, leaving aside its last 64 characters. Far quicker than looking. */
export function mayHoldToken(text: string): boolean {
  return hasLongWord(text) || text.includes("/") || text.includes("PRIVATE KEY") || hasBearer(text);
}

const hasBearer = (text: string) => /bearer/i.test(text);

/** Whether enough characters from `-` to `z` stand in a row to be a key. In prose, it skips most of the text. */
function hasLongWord(text: string): boolean {
  for (let start = 0, at = SHORTEST_KEY - 1; at < text.length; ) {
    const code = text.charCodeAt(at);
    if (code < 45 || code > 122) {
      start = at + 1;
      at += SHORTEST_KEY;
    } else if (at-- === start) return true;
  }
  return false;
}

export function findTokens(text: string, spans: Span[]): void {
  const whole = (match: RegExpExecArray) => void spans.push([match.index, match.index + match[0].length]);
  const afterLead = ({ index, 1: lead = "", 2: secret = "" }: RegExpExecArray) =>
    void spans.push([index + lead.length, index + lead.length + secret.length]);

  if (text.length > SHORT_TEXT || (hasLongWord(text) && PREFIXES.some((prefix) => text.includes(prefix)))) {
    vendorKey ??= new RegExp(KEYS.map(keyPattern).join("|"), "g");
    eachMatch(vendorKey, text, whole);
  }
  if (text.includes("eyJ")) eachMatch(JWT, text, (match) => (match[0].includes(".") ? whole(match) : undefined));
  if (text.includes("@")) {
    eachMatch(URL_PASSWORD, text, afterLead);
    eachMatch(URL_TOKEN, text, afterLead);
  }
  // "Bearer authentication" is prose.
  if (hasBearer(text))
    eachMatch(BEARER, text, (match) =>
      /^[A-Za-z][a-z]{0,15}\.?$/.test(match[2] ?? "") ? undefined : afterLead(match),
    );
  if (text.includes("PRIVATE KEY")) {
    eachMatch(KEY_BEGIN, text, ({ index }) => {
      const end = endOfPrivateKey(text, index);
      spans.push([index, end]);
      return end;
    });
  }
}

/** A key with no end line was cut short, so all that follows is part of it. */
function endOfPrivateKey(text: string, start: number): number {
  const endLine = text.indexOf("-----END ", start);
  const dashes = endLine < 0 ? -1 : text.indexOf("-----", endLine + 5);
  return dashes < 0 ? text.length : dashes + 5;
}
