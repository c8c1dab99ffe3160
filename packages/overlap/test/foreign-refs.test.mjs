import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readLog } from "@tracenote/state";
import fc from "fast-check";
import { expect, test } from "vitest";
import { writeFile } from "../../../scripts/scratch/person.mjs";
import { readClaims, readRecords, skippedRefs, teamView } from "../src/index.js";
import { line, passTime, team } from "./rig.mjs";

const SAMPLE = join(import.meta.dirname, "fixtures/ref-format-1");
const sample = Object.fromEntries(
  readdirSync(SAMPLE, { recursive: true })
    .filter((path) => path.endsWith(".json"))
    .map((path) => [path, readFileSync(join(SAMPLE, path), "utf8")]),
);
const threadPath = Object.keys(sample).find((path) => path.startsWith("threads"));
const record = JSON.parse(sample[threadPath]);
const WRITER = "0123456789abcdef";

/** Writes files to a ref on the remote, as some other program might. */
function putRef(remote, files, writer = WRITER) {
  const entries = Object.entries(files).map(([path, value]) => {
    const text = typeof value === "string" ? value : JSON.stringify(value);
    return `M 100644 inline ${path}\ndata ${Buffer.byteLength(text)}\n${text}\n`;
  });
  const input = `commit refs/tracenote/${writer}\ncommitter X <x@example.com> 1 +0000\ndata 0\n${entries.join("")}`;
  execFileSync("git", ["-C", remote, "fast-import", "--quiet", "--force"], { input });
}

function atTheSamplesTime() {
  passTime(Date.parse(JSON.parse(sample["tracenote.json"]).written_at) - Date.now());
}

test("a ref in format 1 opens whole, and its line hashes still mean the same lines", async () => {
  const [ben] = team(["Ben"]);
  atTheSamplesTime();
  putRef(ben.git("remote", "get-url", "origin"), sample);
  await ben.sync();
  expect(readRecords(await ben.team())).toEqual([{ ...record, local: false }]);
  expect(readClaims(await ben.team())).toEqual(JSON.parse(sample["claims.json"]));
  expect(skippedRefs(await ben.team())).toEqual([]);
  const his = await ben.begin("Add tax");
  expect((await his.edit(...line(20))).denied).toBeUndefined();
  expect((await his.edit(...line(10))).denied).toMatch(/^Ana is editing src\/app\.js at line 10/);
});

const blobRef = (remote) => {
  const git = (args, input) => execFileSync("git", ["-C", remote, ...args], { input, encoding: "utf8" }).trim();
  git(["update-ref", `refs/tracenote/${WRITER}`, git(["hash-object", "-w", "--stdin"], "text")]);
};
const missingObject = (remote) => {
  putRef(remote, { ...sample, "extra.txt": "gone" });
  const tree = execFileSync("git", ["-C", remote, "mktree", "--missing"], {
    input: `100644 blob ${"1".repeat(40)}\tx\n`,
  });
  const env = { ...process.env, GIT_AUTHOR_NAME: "X", GIT_COMMITTER_NAME: "X", EMAIL: "x@example.com" };
  const commit = execFileSync("git", ["-C", remote, "commit-tree", "-m", "x", tree.toString().trim()], { env });
  writeFile(join(remote, "refs/tracenote", WRITER), commit);
};
const many = (count, content) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`more/${i}`, content]));

test.each([
  ["no manifest", { [threadPath]: record }, /no readable tracenote\.json/],
  ["a newer format", { ...sample, "tracenote.json": { format: 2 } }, /format 2.*upgrade/],
  ["a torn thread", { ...sample, [threadPath]: '{"id":' }, /is not JSON/],
  [
    "a path outside the repo",
    { ...sample, [threadPath]: { ...record, files_touched: ["../x"] } },
    /wrong files_touched/,
  ],
  ["a thread over 1 MB", { ...sample, [threadPath]: " ".repeat(2 ** 20 + 1) }, /over 1 MB/],
  ["too many files", { ...sample, ...many(5000, "") }, /over 5000 files/],
  ["too many bytes", { ...sample, ...many(33, " ".repeat(2 ** 20)) }, /over 32 MB/],
  ["a blob for a commit", blobRef, /not a commit/],
  ["a missing object", missingObject, /git fetch failed/],
])("a ref with %s is skipped with a note, and the others are read", async (_, content, note) => {
  const people = team();
  const [ana, ben] = people;
  await ana.begin("Hers");
  await ana.sync();
  if (typeof content === "function") content(people.remote);
  else putRef(people.remote, content);
  await ben.sync();
  expect(await ben.threads()).toMatchObject([{ prompts: ["Hers"] }]);
  expect(skippedRefs(await ben.team())).toEqual([expect.stringMatching(note)]);
  expect(await ben.runtime.features[0].check(ben.runtime, ben.repo)).toMatchObject([
    { level: "ok" },
    { level: "warning" },
  ]);
});

test("whatever a teammate's ref holds, syncing, reading and the hooks go on without a fault", async () => {
  const [ben] = team(["Ben"]);
  atTheSamplesTime();
  const junk = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.string({ unit: "binary" }),
    fc.constantFrom("0000-01-01T00:00:00Z", "9999-12-31T23:59:59Z", "__proto__", "^", "$", "^ $ ^", "(", 2 ** 53 - 1),
  );
  const leaves = (value, path = []) =>
    value && typeof value === "object"
      ? [path, ...Object.keys(value).flatMap((key) => leaves(value[key], [...path, key]))]
      : [path];
  const whole = Object.fromEntries(Object.entries(sample).map(([path, text]) => [path, JSON.parse(text)]));
  const damage = fc.array(fc.tuple(fc.constantFrom(...leaves(whole).slice(1)), junk), { minLength: 1, maxLength: 2 });

  let accepted = 0;
  for (let round = 0; round < 4; round++) {
    for (const [i, changes] of fc.sample(damage, { seed: round, numRuns: 40 }).entries()) {
      const files = structuredClone(whole);
      files[threadPath].id = `thread-${i}`;
      for (const [path, value] of changes) {
        const holder = path.slice(0, -1).reduce((part, key) => part?.[key], files);
        if (holder && typeof holder === "object" && !(Array.isArray(holder) && !/^\d/.test(path.at(-1))))
          holder[path.at(-1)] = value;
      }
      putRef(ben.git("remote", "get-url", "origin"), files, String(i).padStart(16, "0"));
    }
    await ben.sync();
    const his = await ben.begin("Round the total", "claude");
    const reply = await his.edit(...line(10));
    expect(reply.denied).not.toMatch(/[^\n\P{Cc}]/u);
    accepted += (await teamView(await ben.team())).threads.filter(({ local }) => !local).length;
  }
  expect(accepted).toBeGreaterThan(40);
  expect(readLog(ben.state, "faults")).toEqual([]);
});
