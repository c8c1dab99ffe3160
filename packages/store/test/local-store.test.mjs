import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import Database from "libsql";
import { expect, test } from "vitest";
import { openLocalStore } from "../src/index.ts";
import { makeTrace, toolStep } from "./make-trace.mjs";

const newHome = () => join(mkdtempSync(join(tmpdir(), "index-")), "home");
const names = async (store, query) => (await store.list(query)).entries.map(({ trace }) => trace.name);

/** A source over a list that only grows, whose cursor is its length. */
function logSource(log, beforeYield = () => {}) {
  return {
    name: "log",
    async *changes(cursors) {
      const traces = log.slice(Number(cursors.get("all\0") ?? 0));
      const cursor = String(log.length);
      await beforeYield();
      if (traces.length > 0) yield { key: "all\0", cursor, traces };
    },
  };
}

async function caughtUp(home, log) {
  const store = await openLocalStore(home, [logSource(log)]);
  await store.catchUp();
  return store;
}

test("catching up reads only what is new, across restarts, into a file for the owner alone", async () => {
  const home = newHome();
  const log = [makeTrace("a", { name: "first" })];
  await (await caughtUp(home, log)).close();
  const store = await openLocalStore(home, [logSource(log)]);
  expect(await store.catchUp()).toBe(0);
  log.push(makeTrace("a", { name: "second" }), makeTrace("a", { name: "third" }));
  expect(await store.catchUp()).toBe(1);
  expect(await names(store)).toEqual(["third"]);
  for (const file of ["index.db", "index.db-wal"]) expect(statSync(join(home, file)).mode & 0o077).toBe(0);
});

test("a slow indexer does not put an older version over a faster one's", async () => {
  const home = newHome();
  const log = [makeTrace("a", { name: "old" })];
  const slow = await openLocalStore(home, [
    logSource(log, async () => {
      if (log.length > 1) return;
      log.push(makeTrace("a", { name: "new" }));
      await caughtUp(home, log);
    }),
  ]);
  await slow.catchUp();
  expect(await names(slow)).toEqual(["new"]);
});

test("a source that fails is named, and the others are still indexed", async () => {
  const broken = logSource([], () => JSON.parse("{"));
  const store = await openLocalStore(newHome(), [{ ...broken, name: "journals" }, logSource([makeTrace("a")])]);
  await expect(store.catchUp()).rejects.toThrow("Could not read journals");
  expect(await names(store)).toEqual(["A run"]);
});

test("an index deleted while it is open is rebuilt", async () => {
  const home = newHome();
  const log = [makeTrace("a")];
  const store = await caughtUp(home, log);
  rmSync(join(home, "index.db"));
  log.push(makeTrace("b"));
  expect(await names(await caughtUp(home, log))).toHaveLength(2);
  expect(await names(store)).toHaveLength(2);
});

test("an index that is cut short or overwritten anywhere is rebuilt", async () => {
  const steps = [toolStep("Bash", { output_preview: "needle ".repeat(200) })];
  const log = Array.from({ length: 30 }, (_, i) => makeTrace(`t${i}`, { at: i, steps }));
  const source = newHome();
  await caughtUp(source, log);
  new Database(join(source, "index.db")).exec("PRAGMA wal_checkpoint(TRUNCATE)");
  const whole = readFileSync(join(source, "index.db"));

  const damaged = [Buffer.from("not a database"), whole.subarray(0, 100), whole.subarray(0, whole.length / 2)];
  for (let page = 0; page < whole.length; page += 4096) {
    const noise = fc.sample(fc.uint8Array({ minLength: 4096, maxLength: 4096 }), { seed: page, numRuns: 1 })[0];
    for (const filler of [0, noise]) damaged.push(Buffer.from(whole).fill(filler, page, page + 4096));
  }
  for (const bytes of damaged) {
    const home = mkdtempSync(join(tmpdir(), "damaged-"));
    writeFileSync(join(home, "index.db"), bytes);
    const store = await caughtUp(home, log);
    expect(await names(store, { text: "needle" })).toHaveLength(30);
    for (const trace of log) expect(await store.get(trace.id)).toEqual(trace);
    expect(await store.usage({ by: "tool" })).toMatchObject([{ count: 30 }]);
    await store.close();
  }
});
