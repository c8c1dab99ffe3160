import { randomUUID } from "node:crypto";
import { appendFileSync, mkdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { writeFile } from "../../../scripts/scratch/person.mjs";
import { HOSTS, importHistory, journalIds, readSession } from "../src/index.js";
import { journalPath } from "../src/journal/places.js";
import { inProcess } from "./in-process.mjs";
import { playTurn, playWhole, sessionOf } from "./speaking.mjs";

const DAY = 86_400_000;

const saved = (dev, host, options, prompt) => playWhole(sessionOf(dev, host, { hooks: false, ...options }), prompt);
const changes = (dev, options) => importHistory(dev.runtime, options).sessions.map(({ change }) => change);
const traceOf = (dev, { id }) => readSession(dev.runtime, id)?.trace;

/** The session's trace as an install that has recorded nothing imports it. */
function afresh(dev, session) {
  rmSync(dev.state, { recursive: true, force: true });
  importHistory(dev.runtime);
  return traceOf(dev, session);
}

describe.each(HOSTS.map(({ name }) => name))("%s", (host) => {
  test("a second import writes nothing, and a third reads only what is new", () => {
    const dev = inProcess();
    const session = saved(dev, host);
    const journal = () => readFileSync(journalPath(dev.state, session.id), "utf8");
    expect(changes(dev)).toEqual(["added"]);
    const first = journal();
    expect([changes(dev), journal()]).toEqual([["unchanged"], first]);

    playTurn(session, "Once more");
    expect(changes(dev)).toEqual(["updated"]);
    expect(journal().slice(first.length)).not.toContain("Fix the total");
    expect(traceOf(dev, session)).toMatchObject({ status: "ok", llm_usage: session.usage });
  });

  test("an import goes on from a journal, or a transcript, that was cut at any byte", () => {
    const dev = inProcess();
    const session = saved(dev, host);
    const whole = afresh(dev, session);
    expect(whole.llm_usage).toMatchObject(session.usage);
    const journal = journalPath(dev.state, session.id);
    const [events, rows] = [readFileSync(journal), readFileSync(session.path)];

    const cuts = [events, rows].map(({ length }) => fc.noBias(fc.nat(length)));
    const property = fc.property(...cuts, (eventsEnd, rowsEnd) => {
      writeFileSync(journal, events.subarray(0, eventsEnd));
      importHistory(dev.runtime);
      expect(traceOf(dev, session)).toEqual(whole);

      writeFileSync(session.path, rows.subarray(0, rowsEnd));
      afresh(dev, session);
      writeFileSync(session.path, rows);
      importHistory(dev.runtime);
      expect(traceOf(dev, session)).toEqual(whole);
    });
    fc.assert(property, { seed: 8, numRuns: 10 });
  });

  test("unknown rows, damaged rows, a BOM and CRLF change nothing", () => {
    const dev = inProcess();
    const session = saved(dev, host);
    const whole = afresh(dev, session);
    const [first, ...rows] = readFileSync(session.path, "utf8").split("\n");
    const timestamp = new Date().toISOString();
    const unknown = { type: "from_the_future", id: "x", timestamp, payload: { type: "new" }, data: {} };
    const junk = [JSON.stringify(unknown), '{"type":"user","mess', "\0\0\0", "null", "[1]", "42", "", "plain text"];
    const mixed = rows.flatMap((row, i) => [junk[i % junk.length], row]);
    writeFileSync(session.path, `\uFEFF${[first, ...mixed].join("\r\n")}`);
    expect(afresh(dev, session)).toEqual(whole);
  });

  test("a trace outlives its transcript", async () => {
    const dev = inProcess();
    const session = saved(dev, host);
    importHistory(dev.runtime);
    rmSync(session.path);
    expect(changes(dev)).toEqual([]);
    expect(await dev.traces()).toMatchObject([{ id: session.id, llm_usage: session.usage }]);
  });

  test("no feature is handed an imported session", async () => {
    const handed = [];
    const features = [{ name: "test", update: (sessions) => void handed.push(...sessions.map(({ id }) => id)) }];
    const dev = inProcess({ features });
    saved(dev, host);
    const hooked = playWhole(sessionOf(dev, host));
    importHistory(dev.runtime);
    expect([(await dev.traces()).length, handed]).toEqual([2, [hooked.id]]);
  });
});

test("a file that cannot be read is named with the cause, and the others are imported", () => {
  const dev = inProcess();
  const [good, wide, newer] = [saved(dev, "codex"), saved(dev, "claude"), saved(dev, "copilot")];
  writeFileSync(wide.path, `\uFEFF${readFileSync(wide.path, "utf8")}`, "utf16le");
  const beside = (name) => join(dirname(good.path), name);
  writeFileSync(beside("rollout-a.jsonl"), Buffer.from([0x89, 0x50, 0x4e, 0x47, 10]));
  writeFileSync(beside("rollout-b.jsonl.zst"), "x");
  writeFileSync(beside("rollout-empty.jsonl"), "");
  mkdirSync(beside("rollout-folder.jsonl"));
  writeFile(journalPath(dev.state, newer.id), '{"v":99,"type":"context"}\n');

  const { sessions, skipped } = importHistory(dev.runtime);
  expect(sessions.map(({ id }) => id)).toEqual([good.id]);
  expect(Object.fromEntries(skipped.map(({ path, reason }) => [path, reason]))).toEqual({
    [wide.path]: expect.stringContaining("UTF-16"),
    [beside("rollout-a.jsonl")]: expect.stringContaining("no JSON"),
    [beside("rollout-b.jsonl.zst")]: expect.stringContaining("compressed"),
    [newer.path]: expect.stringContaining("newer version"),
  });
  expect(readFileSync(journalPath(dev.state, newer.id), "utf8")).toBe('{"v":99,"type":"context"}\n');
});

test("a session keeps its own time and branch, and its repo's patterns are redacted", () => {
  const dev = inProcess();
  dev.write(".tracenote/config.json", { redact_patterns: ["ACME-\\d+"] });
  dev.git("checkout", "-qb", "today");
  dev.git("config", "user.name", "Ann");
  const at = Date.now() - 40 * DAY;
  const session = saved(dev, "codex", { at }, "Refund ACME-1234");
  const trace = afresh(dev, session);
  expect(trace).toMatchObject({ description: "Refund [REDACTED]", environment: { branch: "main", user: "Ann" } });
  expect(Date.parse(trace.current_datetime) - at).toBeLessThan(1000);
  expect(dev.filesHolding("ACME-1234")).toEqual([]);
});

test("a session is imported when its folder is gone, or not known", () => {
  const dev = inProcess();
  const gone = saved(dev, "claude", { cwd: join(dev.home, "gone") });
  const unknown = saved(dev, "gemini");
  rmSync(join(unknown.path, "../../.project_root"));
  importHistory(dev.runtime);
  for (const session of [gone, unknown]) {
    const { steps, llm_usage, environment } = traceOf(dev, session);
    expect(steps.flatMap(({ tool }) => tool?.files ?? [])).toEqual(["src/cart.js", "src/tax.js"]);
    expect(llm_usage).toMatchObject(session.usage);
    expect(environment.repo).toBeUndefined();
  }
  expect(traceOf(dev, unknown).environment).not.toHaveProperty("working_directory");
});

test("`since` leaves out what has not changed, and an old session's journal is as old as it", () => {
  const dev = inProcess();
  const then = new Date(Math.floor((Date.now() - 40 * DAY) / 1000) * 1000);
  const [old, recent] = [saved(dev, "claude", { at: then.getTime() }), saved(dev, "claude")];
  utimesSync(old.path, then, then);
  importHistory(dev.runtime, { since: Date.now() - 30 * DAY });
  expect(journalIds(dev.state)).toEqual([recent.id]);
  importHistory(dev.runtime);
  expect(statSync(journalPath(dev.state, old.id)).mtime).toEqual(then);
});

test("progress only rises, to the size of the transcripts", () => {
  const dev = inProcess();
  const totalBytes = HOSTS.reduce((sum, { name }) => sum + statSync(saved(dev, name).path).size, 0);
  const seen = [];
  importHistory(dev.runtime, { onProgress: (progress) => seen.push(progress) });
  expect(seen[0].bytes).toBeLessThan(totalBytes);
  expect(seen).toEqual(seen.toSorted((a, b) => a.bytes - b.bytes));
  expect(seen.at(-1)).toEqual({ bytes: totalBytes, totalBytes });
});

test("the calls that a fork copied, with no mark on them, are counted once", () => {
  const dev = inProcess();
  const parent = saved(dev, "claude", { at: Date.now() - DAY });
  const id = randomUUID();
  appendFileSync(parent.path.replace(parent.id, id), readFileSync(parent.path, "utf8").replaceAll(parent.id, id));
  const fork = saved(dev, "claude", { id }, "Try another way");
  for (const _ of ["first", "again"]) {
    importHistory(dev.runtime);
    expect([traceOf(dev, parent), traceOf(dev, fork)]).toMatchObject([
      { description: "Fix the total", llm_usage: parent.usage },
      { description: "Try another way", llm_usage: fork.usage },
    ]);
  }
});

test("what was done during a pause is not imported", () => {
  const dev = inProcess();
  const at = Date.now() - DAY;
  const session = saved(dev, "codex", { at }, "A private matter");
  writeFile(join(dev.state, "pauses.jsonl"), `${JSON.stringify({ from: at, to: at + 60_000 })}\n`);
  expect([changes(dev), traceOf(dev, session), dev.filesHolding("private")]).toEqual([["empty"], undefined, []]);
});
