import { hashLines } from "@tracenote/overlap";
import { defaultRedactor } from "@tracenote/redact";
import fc from "fast-check";
import { expect, test } from "vitest";
import { findHunks, matchLines } from "../src/match/match-lines.ts";
import { weighLines } from "../src/match/weigh-lines.ts";
import { formatLines, parseLines, parseRow } from "../src/notes/note-format.ts";

const SEEDED = { seed: 7, numRuns: 300 };

test("line numbers survive a note's format", () => {
  fc.assert(
    fc.property(fc.uniqueArray(fc.integer({ min: 1, max: 40 }), { minLength: 1 }), (numbers) => {
      const lines = numbers.toSorted((a, b) => a - b);
      const spans = parseLines(formatLines(lines));
      expect(spans.flatMap(({ start, end }) => Array.from({ length: end - start + 1 }, (_, i) => start + i))).toEqual(
        lines,
      );
    }),
    SEEDED,
  );
});

test("text that is no row is passed over", () => {
  const almost = fc.dictionary(fc.constantFrom("commit", "path", "lines", "user"), fc.jsonValue());
  const texts = fc.oneof(
    fc.string(),
    fc.json(),
    almost.map((row) => JSON.stringify({ v: 1, ...row })),
  );
  fc.assert(
    fc.property(texts, (text) => typeof parseRow(text) !== "object"),
    SEEDED,
  );
});

test("whatever a teammate's hunks hold, a credited line is one that they added, and each accounts for one line", () => {
  const line = fc.constantFrom("", "}", "a();", "b();", "c();", "d();");
  const hashOf = (text) => hashLines(`${text}\n`, defaultRedactor)[1];
  const field = fc
    .array(fc.oneof(line.map(hashOf), fc.constantFrom("^", "$", "", "__proto__")))
    .map((hashes) => hashes.join(" "));
  const hunk = fc.record({ line: fc.nat(), above: field, removed: field, added: field, below: field });
  fc.assert(
    fc.property(fc.array(line, { maxLength: 40 }), fc.array(hunk), (lines, hunks) => {
      const origins = [];
      for (let i = 1; i <= lines.length; i++) origins[i] = { path: "a", line: i };
      const file = weighLines(lines.map((text) => `${text}\n`).join(""), defaultRedactor);
      const sources = hunks.map((one) => ({ thread: {}, edit: { hunks: [one] }, time: 0, isLocal: true }));
      const unused = new Map(sources.map((source) => [source, source.edit.hunks[0].added.split(" ")]));
      matchLines(
        file,
        origins,
        sources.flatMap((source) => findHunks(source, file)),
      ).forEach((source, i) => {
        if (!source) return;
        const place = unused.get(source).indexOf(hashOf(lines[i - 1]));
        expect(place).not.toBe(-1);
        unused.get(source).splice(place, 1);
      });
    }),
    SEEDED,
  );
});
