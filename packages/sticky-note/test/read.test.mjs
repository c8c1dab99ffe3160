import { createRedactor } from "@tracenote/redact";
import { agentEventSchema, claimSchema, threadRecordSchema } from "@tracenote/schema";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cleanerFor } from "../src/convert/cleaner.ts";
import { groupSessions, toEvents } from "../src/convert/to-events.ts";
import { toClaim, toRecord } from "../src/convert/to-threads.ts";
import { readEntries } from "../src/read/read-entries.ts";
import { kindOf } from "../src/read/source-file.ts";
import { AUDIT, at, claim, ID, jsonLines, OTHER_ID, stickyFiles, thread } from "./sticky-files.mjs";

const clean = cleanerFor("/home/dev/shop", createRedactor());
const read = (files, save = (text) => text) =>
  readEntries(
    Object.entries(files).map(([label, text]) => ({ label, kind: kindOf(label), bytes: Buffer.from(save(text)) })),
  );
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["a byte-order mark", (text) => `\ufeff${text}`],
  ["UTF-16", (text) => utf16(`\ufeff${text}`)],
  ["big-endian UTF-16", (text) => utf16(`\ufeff${text}`).swap16()],
  ["UTF-16 without a mark", utf16],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["blank lines", (text) => text.replaceAll("\n", "\n \n")],
  ["comments", (text) => `// Ours.\n${text.replaceAll("\n", " /* checked */\n")}`],
  [
    "trailing commas",
    (text) => text.replace(/([^[{,\s])(\n\s+[\]}]|\n}|}\n(?=[{]|$))/g, "$1,$2").replace("\n,}", "\n}"),
  ],
])("files saved with %s read like clean ones", (_, save) => {
  const expected = read(stickyFiles());
  expect(expected).toMatchObject({ threads: [{ user: "zoë" }], problems: [], settings: { stale_days: 21 } });
  expect(read(stickyFiles(), save)).toEqual(expected);
});

test("a file in a legacy code page is named", () => {
  const { threads, problems } = read(stickyFiles(), (text) => Buffer.from(text, "latin1"));
  expect(threads).toHaveLength(1);
  expect(problems[0]).toMatchObject({ file: "sticky-note.json", message: expect.stringContaining("not in UTF-8") });
});

test("a bad entry is reported, and the rest comes in", () => {
  const files = stickyFiles({
    threads: [null, thread({ id: "x", prompts: "one" }), thread(), 7, thread({ id: "y", created_at: "soon" })],
    claims: [claim({ files: [] }), claim()],
  });
  files["audit/zoe.jsonl"] =
    `${jsonLines(AUDIT.slice(0, 2))}{"type":"error"}\n${jsonLines(AUDIT.slice(2))}{"type":"user_pr`;
  const { threads, claims, audits, problems } = read(files);
  expect([threads.length, claims.length, audits[0].length]).toEqual([1, 1, AUDIT.length]);
  expect(problems.map(({ line, message }) => [line, message])).toEqual([
    [undefined, 'Entry 2 of "threads" is left out: "prompts" must be a list.'],
    [undefined, 'Entry 4 of "threads" is left out: it must be an object.'],
    [undefined, 'Entry 5 of "threads" is left out: "created_at" is not a date and time.'],
    [undefined, 'Entry 1 of "claims" is left out: "files" is empty.'],
    [3, 'This line is left out: "ts" must be text.'],
    [7, "This line is left out: it is not valid JSON."],
  ]);
});

test("both sides of an unresolved merge come in", () => {
  const [ours, theirs] = [thread(), thread({ id: OTHER_ID })].map((entry) => JSON.stringify(entry));
  const text = `{"threads": [\n<<<<<<< HEAD\n${ours}\n=======\n${theirs}\n>>>>>>> origin/main\n]}`;
  expect(read({ "sticky-note.json": text })).toMatchObject({ threads: [{ id: ID }, { id: OTHER_ID }], problems: [] });
});

test("a file that is cut short gives the threads before the cut", () => {
  const text = stickyFiles({ threads: [thread(), thread({ id: OTHER_ID })] })["sticky-note.json"];
  const { threads, problems } = read({ "sticky-note.json": text.slice(0, text.indexOf(OTHER_ID) + 9) });
  expect(threads.map(({ id }) => id)).toEqual([ID]);
  expect(problems[0].message).toContain("not valid JSON");
});

test.each([
  ['{"version": "9", "threads": []}', "version 9"],
  ['{"name": "shop"}', 'no "threads"'],
  ['{"threads": {}}', "must be a list"],
  ["[]", "must be a JSON object"],
  [`{"threads": ${"[".repeat(100_000)}`, "nested too deeply"],
])("a file that holds no threads says why (%#)", (text, message) => {
  expect(read({ "sticky-note.json": text }).problems[0].message).toContain(message);
});

test("older keys, offsets, Windows paths and expired threads are understood", () => {
  const old = { id: "old", author: "bo", status: "closed", updated_at: "2026-03-01T12:00:00.123456+02:00" };
  const paths = ["src\\a.js", "/home/dev/shop/src/b.js", "/etc/hosts", "../up.js"];
  const threads = [
    { ...old, files_touched: paths },
    { id: ID, status: "expired", user: "bo", closed_at: at(0) },
  ];
  expect(read(stickyFiles({ threads })).threads.map((entry) => toRecord(entry, clean))).toMatchObject([
    { user: "bo", closed_at: "2026-03-01T10:00:00.123Z", files_touched: ["src/a.js", "src/b.js"] },
    { id: ID, expired: true, last_activity_at: at(0) },
  ]);
});

test("whatever the fields hold, what is made of them fits Tracenote's formats", () => {
  const odd = fc.oneof(
    fc.jsonValue(),
    fc.string({ unit: "binary", size: "large" }),
    fc.array(fc.string({ unit: fc.constantFrom(..."./\\:C \0") })),
  );
  const altered = (entry) =>
    fc
      .dictionary(fc.constantFrom(...Object.keys(entry)), odd, { maxKeys: 2 })
      .map((fields) => ({ ...entry, ...fields }));
  const place = { root: "/home/dev/shop", previews: { input: 200, output: 300 } };
  fc.assert(
    fc.property(
      altered(thread()),
      altered(claim()),
      fc.tuple(...AUDIT.map(altered)),
      fc.nat(2000),
      (one, held, audit, cut) => {
        const files = stickyFiles({ threads: [one], claims: [held], audit });
        for (const { threads, claims, audits } of [read(files), read(files, (text) => text.slice(0, cut))]) {
          for (const entry of threads) threadRecordSchema.parse(toRecord(entry, clean));
          for (const entry of claims) claimSchema.optional().parse(toClaim(entry, clean, 0));
          for (const session of groupSessions(audits, threads))
            agentEventSchema.array().parse(toEvents(session, place, clean));
        }
      },
    ),
    { seed: 7, numRuns: 200 },
  );
});
