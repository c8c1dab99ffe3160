import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createRedactor, defaultRedactor, printable, printableLine, truncate } from "./index.js";

const { redact, preview, previewValue } = defaultRedactor;
// Assembled here so that no secret scanner stops this file.
const body = "Ab3dEf6hIj9lMn2pQr5tUv8xYz1bCd4fGh7j";
const jwt = `eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiIxIn0.${body}`;
const pem = (end = true) =>
  `-----BEGIN RSA ${"PRIVATE"} KEY-----\n${body}\n${body}${end ? "\n-----END RSA PRIVATE KEY-----" : ""}`;
const keys = [
  "sk-",
  "sk-ant-api03-",
  "sk-proj-",
  "xai-",
  "ghp_",
  "github_pat_",
  "glpat-",
  "xoxb-",
  "AIza",
  "npm_",
  "hf_",
  "sk_live_",
]
  .map((prefix) => prefix + body)
  .concat(`AKIA${"IOSFODNN7EXAMPLE"}`, jwt, pem());

describe("secrets are removed", () => {
  test.each(keys)("%s, wherever it stands", (key) => {
    for (const [before, after] of [
      ["", ""],
      ["use ", " now"],
      ['{"a":"x\\n', '"}'],
      ["\x1b[31m", "\x1b[0m"],
      ["q%3D", "&b"],
    ]) {
      expect(redact(before + key + after)).toBe(`${before}[REDACTED]${after}`);
    }
  });

  test.each([
    ["DB_PASSWORD=hunter2\nPORT=80", "DB_PASSWORD=[REDACTED]\nPORT=80"],
    ["DB_PASS=a&b;c npm test", "DB_PASS=[REDACTED] npm test"],
    ["export STRIPE_KEY='two words'", "export STRIPE_KEY='[REDACTED]'"],
    ["SECRET_KEY_BASE = abc\r\nA=1", "SECRET_KEY_BASE = [REDACTED]\r\nA=1"],
    ["API_KEY=123e4567-e89b-12d3-a456-426614174000", "API_KEY=[REDACTED]"],
    ['{"password": "a\\"b c", "user": "al"}', '{"password": "[REDACTED]", "user": "al"}'],
    ['{\\"apiKey\\":\\"abc\\",\\"n\\":1}', '{\\"apiKey\\":\\"[REDACTED]\\",\\"n\\":1}'],
    ["client_secret: abcdef", "client_secret: [REDACTED]"],
    ["postgres://al:pa/ss@db/x", "postgres://al:[REDACTED]@db/x"],
    ["redis://:hunter2@cache:6379", "redis://:[REDACTED]@cache:6379"],
    ["https://al:p@ss@host/a@b", "https://al:[REDACTED]@host/a@b"],
    ['curl -H "Authorization: Basic YWw6cHc=" x', 'curl -H "Authorization: [REDACTED]" x'],
    ["send Bearer abc123def456 to it", "send Bearer [REDACTED] to it"],
    ["login --password hunter2 --yes", "login --password [REDACTED] --yes"],
    ["curl -s -u al:hunter2 x", "curl -s -u al:[REDACTED] x"],
    ["mysql -u root -phunter2 shop", "mysql -u root -p[REDACTED] shop"],
    ["my password is hunter2 ok", "my password is [REDACTED] ok"],
    ["https://x/y?key=abc&page=2", "https://x/y?key=[REDACTED]&page=2"],
    [`cut: ${pem(false)}`, "cut: [REDACTED]"],
  ])("%s", (text, expected) => {
    expect(redact(text)).toBe(expected);
  });

  test("with the user's own patterns", () => {
    const redactor = createRedactor({ patterns: ["ACME-\\d+", /falcon/i, "x*"] });
    expect(redactor.redact("ACME-12 and Falcon")).toBe("[REDACTED] and [REDACTED]");
  });
});

test.each([
  "commit 9fceb02d0ae598e95dc970b74767f19372d61af8",
  "id 123e4567-e89b-12d3-a456-426614174000",
  "task-runner-with-a-rather-long-name",
  "max_tokens: 100, token_count=5, tokenizer=bpe",
  "SyntaxError: Unexpected token: identifier",
  "const token = getToken(user); let password: string;",
  "API_KEY=$OPENAI_API_KEY PWD=/home/dev sort_key=name",
  "http://localhost:4873/@scope/name and git@github.com:a/b.git",
  "Use Bearer authentication; the password is wrong.",
  "npm run format && git push --force",
])("ordinary text survives: %s", (text) => {
  expect(redact(text)).toBe(text);
});

test("a cut never leaves part of a secret, and equals redacting the whole text first", () => {
  const part = fc.oneof(fc.constantFrom(...keys, `TOKEN="${body.repeat(200)}"`), fc.lorem({ maxCount: 80 }));
  fc.assert(
    fc.property(fc.array(part, { maxLength: 30 }), fc.integer({ min: 0, max: 400 }), (parts, max) => {
      const text = parts.join(" ");
      expect(preview(text, max)).toBe(truncate(redact(text), max));
      expect(preview(text, max)).not.toContain(body.slice(0, 4));
    }),
    { seed: 1 },
  );
});

test("a cut never splits a character", () => {
  const characters = fc.constantFrom("a", "é", "e\u0301", "😀", "👩‍👩‍👧", "🇳🇱", "👍🏽", "語", "한", "क्षि");
  fc.assert(
    fc.property(fc.array(characters, { maxLength: 30 }), fc.integer({ min: 1, max: 40 }), (parts, max) => {
      const cut = truncate(parts.join(""), max);
      expect(cut.length).toBeLessThanOrEqual(max);
      expect(parts.map((_, i) => `${parts.slice(0, i).join("")}…`).concat(parts.join(""))).toContain(cut);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("any value has a preview", () => {
  const loop = {
    n: 1n,
    when: new Date(0),
    password: { a: 1 },
    note: `use ghp_${body}`,
    get bad() {
      throw new Error("no");
    },
  };
  loop.self = loop;
  expect(previewValue(loop, 300)).toBe(
    '{"n":1,"when":"1970-01-01T00:00:00.000Z","password":"[REDACTED]","note":"use [REDACTED]","bad":"[Unreadable]","self":"[Circular]"}',
  );
  expect(previewValue(new Array(1e8), 12)).toBe("[undefined,…");
  expect(previewValue({ a: [1, "two", null] }, 200)).toBe('{"a":[1,"two",null]}');
});

test("recorded text cannot control a terminal", () => {
  expect(printable("\x1b[31mred\x1b[0m\x1b]0;title\x07\r\x9b2J\u202e\n\tok")).toBe("red]0;title2J\n\tok");
  expect(printableLine(" a\r\n b ")).toBe("a b");
});

test.each([
  `xoxb-${"1234567890"}`,
  "eyJhbGciOiJI.x",
  "a_pw=x",
  "Bearer\tabc123",
  "redis://:x@a",
  "sshpass -p x",
  `-----BEGIN ${"A ".repeat(20)}${"PRIVATE"} KEY-----\nx`,
])("the shortest form %j is found at every distance from a preview's end", (secret) => {
  for (let lead = 0; lead < 110; lead++) {
    const text = `${"an ".repeat(40).slice(0, lead)} ${secret} ${"so on ".repeat(300)}`;
    expect(redact(text)).toContain("[REDACTED]");
    expect(preview(text, 100)).toBe(truncate(redact(text), 100));
  }
});

test("a secret is found after any number of names that only refer to one", () => {
  const references = "token=$(".repeat(200_000);
  expect(redact(`${references} token=${body.repeat(9)}`).slice(references.length)).toBe(" token=[REDACTED]");
});

test("any value is previewed within its bound", () => {
  fc.assert(
    fc.property(
      fc.anything({
        withBigInt: true,
        withMap: true,
        withSet: true,
        withDate: true,
        withTypedArray: true,
        withNullPrototype: true,
      }),
      fc.nat(200),
      (value, max) => {
        expect(previewValue([`ghp_${body}`, value], max)).not.toContain(body.slice(0, 4));
        expect(previewValue(value, max).length).toBeLessThanOrEqual(max);
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});
