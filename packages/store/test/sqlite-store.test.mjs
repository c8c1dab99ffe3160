import { copyFileSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import Database from "libsql";
import { describe, expect, test } from "vitest";
import { NewerFormatError, openLocalStore, openSqliteStore } from "../src/index.ts";
import { expectSampleWhole } from "./format-sample.mjs";
import { storeContract } from "./store-contract.mjs";

const SAMPLE = new URL("fixtures/format-1.db", import.meta.url);
const USER_VERSION_OFFSET = 60;
const newPath = (name = "server.db") => join(mkdtempSync(join(tmpdir(), "store-")), name);

describe("the store contract on SQLite", () => storeContract(() => openSqliteStore(newPath())));

test("a database of format 1 opens whole", async () => {
  const path = newPath();
  copyFileSync(SAMPLE, path);
  await expectSampleWhole(await openSqliteStore(path));
});

test.each([
  ["server.db", openSqliteStore],
  ["index.db", (path) => openLocalStore(dirname(path), [])],
])("%s from a newer release is left byte for byte, with a message that says to upgrade", async (name, open) => {
  const path = newPath(name);
  const newer = readFileSync(SAMPLE);
  newer.writeUInt32BE(99, USER_VERSION_OFFSET);
  writeFileSync(path, newer);
  const error = await open(path).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(NewerFormatError);
  expect(error.message).toMatch(/format 99.*Upgrade/);
  expect(readFileSync(path).equals(newer)).toBe(true);
});

test("another program's database is not taken over", async () => {
  const path = newPath();
  new Database(path).exec("CREATE TABLE theirs (x)");
  const before = readFileSync(path);
  await expect(openSqliteStore(path)).rejects.toThrow("another program's database");
  expect(readFileSync(path).equals(before)).toBe(true);
});
