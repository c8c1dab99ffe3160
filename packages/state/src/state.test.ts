import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  appendRecords,
  decodeText,
  isDisabled,
  isoTime,
  logFault,
  readLog,
  readRecords,
  tryLock,
  writeLog,
} from "./index.js";

const scratch = () => mkdtempSync(join(tmpdir(), "state-"));
const values = (path, from) => [...readRecords(path, from)].map(({ value }) => value);

test("a torn line spoils no other record", () => {
  const path = join(scratch(), "new", "journal");
  appendRecords(path, [{ n: 1 }]);
  appendFileSync(path, '{"n":');
  expect(values(path)).toEqual([{ n: 1 }]);
  appendRecords(path, [{ n: 2 }]);
  expect(values(path)).toEqual([{ n: 1 }, undefined, { n: 2 }]);
  expect(statSync(path).mode & 0o777).toBe(0o600);
});

test("reading resumes from an offset, across long lines, a byte-order mark and CRLF", () => {
  const path = join(scratch(), "rows");
  const long = "語".repeat(300_000);
  writeFileSync(path, `\ufeff{"a":1}\r\n${JSON.stringify({ long })}\r\n{"b":2}`);
  const [first] = readRecords(path);
  expect(first.value).toEqual({ a: 1 });
  expect(values(path, first.end)).toEqual([{ long }, { b: 2 }]);
});

test("UTF-16 and byte-order marks read like UTF-8", () => {
  const text = '{"name":"Zoë 😀"}';
  for (const mark of ["", "\ufeff"]) {
    const le = Buffer.from(mark + text, "utf16le");
    for (const bytes of [Buffer.from(mark + text), le, Buffer.from(le).swap16()]) expect(decodeText(bytes)).toBe(text);
  }
});

test("a lock has one holder, and a dead or hung holder loses it", () => {
  const path = join(scratch(), "lock");
  const lock = tryLock(path);
  expect(tryLock(path)).toBeUndefined();
  lock.release();
  writeFileSync(path, String(spawnSync(process.execPath, ["-e", ""]).pid));
  expect(tryLock(path)).toBeDefined();
  utimesSync(path, 0, 0);
  expect(tryLock(path)).toBeDefined();
});

test("logs are redacted and bounded, and logging never throws", () => {
  const home = scratch();
  logFault(home, "test", new Error("DB_PASSWORD=hunter2"));
  expect(readLog(home, "faults")).toMatchObject([{ source: "test", message: "DB_PASSWORD=[REDACTED]" }]);
  for (let i = 0; i < 1000; i++) writeLog(home, "replies", "test", "x".repeat(3900));
  expect(readLog(home, "replies").length).toBeLessThan(540);
  expect(logFault(join(home, "logs", "faults.jsonl"), "test", "no folder")).toBe(false);
});

test("TRACENOTE_DISABLED=0 does not disable", () => {
  expect(["1", "true", "0", "false", "", undefined].map((v) => isDisabled({ TRACENOTE_DISABLED: v }))).toEqual([
    true,
    true,
    false,
    false,
    false,
    false,
  ]);
});

test("isoTime writes what Date does", () => {
  const leapDays = ["2000-02-29", "2028-12-31T23:59:59.999Z", "2100-03-01"].map((day): [number] => [Date.parse(day)]);
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 5e12 }), (ms) => isoTime(ms) === new Date(ms).toISOString()),
    { seed: 1, numRuns: 2000, examples: leapDays },
  );
});
