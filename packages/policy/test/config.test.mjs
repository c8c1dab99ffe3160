import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { guarded } from "./guarded.mjs";

const CLEAN = `{
  "policy": {
    "deny_commands": ["npm publish"],
    "protect": ["données/**"]
  }
}
`;
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["a byte-order mark", `\ufeff${CLEAN}`],
  ["UTF-16", utf16(`\ufeff${CLEAN}`)],
  ["big-endian UTF-16", utf16(`\ufeff${CLEAN}`).swap16()],
  ["UTF-16 without a mark", utf16(CLEAN)],
  ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
  ["comments", `// Ours\n${CLEAN.replace('"protect"', '/* data */ "protect"')}`],
  ["trailing commas", CLEAN.replaceAll('"]', '",]').replace("  }", "  },")],
  ["accents as characters of their own", CLEAN.normalize("NFD")],
  ["spaces around a rule", CLEAN.replace('"npm publish"', '" npm publish "')],
])("a config with %s reads like a clean one", (_, saved) => {
  const dev = guarded(saved);
  expect(dev.config().problems).toEqual([]);
  expect(dev.ruleFor("npm publish")).toBe('policy.deny_commands "npm publish"');
  for (const form of ["NFC", "NFD"])
    expect(dev.ruleFor("rm données/a".normalize(form)).normalize()).toBe('policy.protect "données/**"');
});

const withLine4 = (line) => CLEAN.replace(/"protect".*/, line);

test.each([
  ['"protekt": []', '"policy.protekt" is not a setting of this file.'],
  ['"protect": ".env"', '"policy.protect" is not valid: expected array, received string.'],
  ['"protect": [""]', '"policy.protect[0]" is not valid: it is empty.'],
  ['"protect": ["../x"]', 'write it from the root of the repo, without ".."'],
  ['"protect": [{ "reason": "No." }]', '"policy.protect[0].pattern" is missing.'],
  ['"protect": [{ "pattern": "a", "decision": "allow" }]', 'is "allow"; use "deny" or "ask".'],
  ['"presets": ["destructiv"]', '"policy.presets[0]" is "destructiv"; use "destructive".'],
  ['"checks": [{ "before": "push", "command": "a" }]', 'is "push"; use "edit" or "commit".'],
  ['"checks": [{ "before": "edit", "command": "a", "timeout_seconds": 600 }]', "<=100"],
  ['"protect": ["C:\\data"]', "a backslash in a string must be doubled"],
  ["'protect': []", "keys and text need straight double quotes"],
  ['"protect": ["a" "b"]', "a comma is missing"],
  ['"protect": ["a"], "protect": ["b"]', '"protect" is there twice'],
])("the mistake %s is named with its line, and the valid rules still apply", async (line, message) => {
  const dev = guarded(withLine4(line));
  const session = dev.session();
  const { notice } = await session.prompt("Go");
  expect(notice).toMatch(/^Tracenote: \.tracenote\/config\.json:4 {2}/);
  expect(notice).toContain(message);
  expect((await session.tries("shell", "npm publish")).denied).toBeDefined();
});

test.each([
  ["^git push.*--force", "not as a regular expression"],
  ["git add . && git push", "write one rule for each command"],
  ["echo > .env", 'use "protect"'],
  ["# later", "it names no command"],
])("%j could never match, so it is reported, and its neighbours apply", (pattern, message) => {
  const dev = guarded({ policy: { deny_commands: [pattern, { pattern }, "npm publish"] } });
  expect(dev.config().problems).toEqual([expect.stringContaining(message), expect.stringContaining(message)]);
  expect(dev.ruleFor("npm publish")).toBeDefined();
});

test.each([
  ["a legacy code page", Buffer.from(CLEAN, "latin1"), "This text is not in UTF-8 or UTF-16; save the file as UTF-8."],
  [
    "a merge conflict",
    CLEAN.replace(/ +"protect".*/, '<<<<<<< HEAD\n"protect": ["a"]\n=======\n"edit_only": ["b"]\n>>>>>>> theirs'),
    "This is a merge conflict; resolve it.",
  ],
])("%s is named as the cause", (_, saved, message) => {
  const dev = guarded(saved);
  expect(dev.config().problems[0]).toBe(`.tracenote/config.json:4  ${message}`);
  expect(dev.ruleFor("npm publish")).toBeDefined();
});

test("a file of nothing but mistakes lists the first hundred", () => {
  const dev = guarded({ policy: { deny_commands: [...Array(20_000).fill(1), "npm publish"] } });
  expect(dev.config().problems).toHaveLength(100);
  expect(dev.ruleFor("npm publish")).toBeDefined();
});

test("a mistake in a channel does not repeat its address", () => {
  const alert_channels = { a: { slack: "hooks.example.com/T0/hunter2" }, "https://example.com/hunter2": "x" };
  const dev = guarded(
    { alerts: [{ on: ["deny"], to: ["https://example.com/hunter2"] }] },
    { user: { alert_channels } },
  );
  const { problems } = dev.config();
  expect(problems).toHaveLength(3);
  expect(problems[1]).toContain(`${join(dev.state, "config.json")}:4`);
  expect(problems.join()).not.toContain("hunter2");
});

test("no value beside a valid rule switches that rule off", () => {
  const dev = guarded({});
  const keys = fc.constantFrom("pattern", "name", "decision", "command", "before", "files", "on", "to", "except");
  const rule = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.dictionary(keys, fc.jsonValue({ maxDepth: 1 })));
  const list = fc.oneof(rule, fc.array(rule, { maxLength: 3 }));
  fc.assert(
    fc.property(rule, list, (other, value) => {
      const policy = { deny_commands: ["npm publish", other], presets: value, protect: value, checks: value };
      dev.write(".tracenote/config.json", { policy: { ...policy, edit_only: value }, alerts: value });
      expect(dev.ruleFor("npm publish")).toBe('policy.deny_commands "npm publish"');
    }),
    { seed: 6, numRuns: 200 },
  );
});
