// Runs the built CLI.
import { existsSync, readdirSync, readFileSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { makePerson } from "../../../scripts/scratch/person.mjs";
import { AUDIT, at, claim, commitDataBranch, ID, OTHER_ID, stickyFiles, thread, writeFiles } from "./sticky-files.mjs";

const importInto = (person, ...path) => person.json("import", "sticky-note", ...path);
const addedBy = ({ threads, claims, audit_entries, settings }) =>
  [threads, claims, audit_entries, settings].map(({ added }) => added);
const contentsOf = (folder) =>
  readdirSync(folder, { recursive: true })
    .sort()
    .map((name) => [name, statSync(join(folder, name)).isFile() && readFileSync(join(folder, name), "utf8")]);

function withFolder(contents) {
  const person = makePerson();
  writeFiles(person, stickyFiles(contents));
  return person;
}

test("the 2.x folder's threads, claims, audit and settings come in once, and the folder stays as it was", () => {
  const person = withFolder();
  person.write(".tracenote/config.json", '{\n  // Ours.\n  "inject_token_budget": 800\n}\n');
  const source = contentsOf(join(person.repo, ".sticky-note"));
  const first = importInto(person);
  expect(addedBy(first)).toEqual([1, 1, 4, 1]);
  expect(first).toMatchObject({ problems: [], notes: [expect.stringContaining("init --share")] });
  expect(person.json("threads")).toMatchObject([
    {
      id: ID,
      user: "zoë",
      tool: "claude-code",
      status: "stuck",
      branch: "coupons",
      files_touched: ["src/cart.js"],
      prompts: ["Apply coupons to the total"],
      narrative: "Coupons apply, but a cent goes missing.",
      failed_approaches: [{ description: "Rounding each item", error: "expected 999, got 998" }],
    },
  ]);
  expect(person.json("claim")).toMatchObject([{ user: "zoë", paths: ["src/cart.js"], note: "Coupons" }]);
  const audit = () => JSON.parse(person.tracenote("audit", "--format", "json", "--user", "zoë"));
  const trail = audit();
  expect(trail.filter(({ type }) => type === "tool_result")).toMatchObject([
    { session: ID, tool: "Edit", files: ["src/cart.js"], status: "ok", time: at(3) },
    { tool: "Bash", status: "error", text: "expected 999, got 998" },
  ]);
  expect(person.read(".tracenote/config.json")).toBe(
    '{\n  // Ours.\n  "inject_token_budget": 800,\n  "stale_days": 21\n}\n',
  );

  expect(addedBy(importInto(person))).toEqual([0, 0, 0, 0]);
  expect(audit()).toEqual(trail);
  expect(contentsOf(join(person.repo, ".sticky-note"))).toEqual(source);
});

test("the 3.x branch is read from a clone that never checked it out, together with its working copy", () => {
  const first = makePerson();
  commitDataBranch(first, { ...stickyFiles(), "transcripts/a.jsonl": '{"said":"in private"}\n' });
  const person = makePerson({ clone: first.repo });
  const later = thread({ last_activity_at: at(60), narrative: "Fixed.", status: "closed", closed_at: at(60) });
  writeFiles(person, stickyFiles({ threads: [later, thread({ id: OTHER_ID, session_id: "2" })] }), ".git/sticky-note");
  const refs = person.git("for-each-ref");
  expect(addedBy(importInto(person))).toEqual([2, 1, 4, 2]);
  expect(person.json("threads")).toMatchObject([{ id: ID, narrative: "Fixed.", status: "closed" }, { id: OTHER_ID }]);
  expect(person.git("for-each-ref")).toBe(refs);
  expect(person.filesHolding("in private")).toEqual([]);
});

test("a later import adds only what is new, in whichever order the files are given", () => {
  const person = withFolder({ audit: AUDIT.slice(0, 2) });
  expect(addedBy(importInto(person, ".sticky-note/audit/zoe.jsonl"))).toEqual([0, 0, 2, 0]);
  expect(addedBy(importInto(person))).toEqual([1, 1, 0, 2]);
  writeFiles(person, stickyFiles({ threads: [thread({ last_activity_at: at(90) })] }));
  expect(addedBy(importInto(person))).toEqual([1, 0, 2, 0]);
  expect(person.json("list")).toHaveLength(1);
});

test("a single log is known by its extension, in any case", () => {
  const person = makePerson();
  person.write("ZOE.JSONL", stickyFiles()["audit/zoe.jsonl"]);
  expect(addedBy(importInto(person, "ZOE.JSONL"))).toEqual([0, 0, 4, 0]);
});

test("an import that was cut off in a journal's last line is completed by the next", () => {
  const person = withFolder();
  importInto(person);
  const [journal] = person.filesHolding('"tool_end"').map((file) => join(person.state, file));
  truncateSync(journal, statSync(journal).size - 20);
  expect(addedBy(importInto(person))).toEqual([0, 0, 1, 0]);
  expect(person.json("show", ID).steps).toHaveLength(3);
});

test("a secret in any field reaches neither the state folder, the output nor the remote", () => {
  const secret = ["ghp", "Zq8".repeat(12)].join("_");
  const plant = (value, key) => {
    if (Array.isArray(value)) return value.map((item) => plant(item));
    if (value && typeof value === "object")
      return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, plant(item, name)]));
    if (typeof value !== "string" || /_at$|^ts$|^type$/.test(key)) return value;
    return key === "id" ? secret : `${value} ${secret}`;
  };
  const person = withFolder({
    threads: [plant(thread()), thread({ created_at: secret })],
    claims: [plant(claim())],
    audit: plant(AUDIT),
    settings: { stale_days: secret, mcp_servers: [{ env: { TOKEN: secret } }] },
  });
  person.write(`.sticky-note/audit/${secret}.jsonl`, `${secret}\n`);
  const remote = join(person.home, "remote.git");
  person.git("init", "-q", "--bare", remote);
  person.git("remote", "add", "origin", remote);
  person.tracenote("init", "--share");

  const result = importInto(person);
  expect(addedBy(result)).toEqual([1, 1, 4, 1]);
  expect(result.problems).toHaveLength(3);
  const onRemote = () => person.git("-C", remote, "cat-file", "--batch-all-objects", "--batch");
  person.tracenote("sync");
  expect(onRemote()).not.toMatch(/coupons/i);
  person.tracenote("sync", "--earlier");
  expect(onRemote()).toContain("Apply coupons");
  const shown = JSON.stringify([
    result,
    person.json("threads"),
    person.traces(),
    person.read(".tracenote/config.json"),
  ]);
  expect(shown + onRemote()).not.toContain(secret);
  expect(person.filesHolding(secret)).toEqual([]);
  expect(readdirSync(person.state, { recursive: true }).join()).not.toContain(secret);
});

test("a person is told what was left out, and the command fails only if nothing came in", () => {
  const person = makePerson();
  const run = (...path) => person.run(["import", "sticky-note", ...path]);
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringContaining("nothing of Sticky Note's") });
  expect(run("missing")).toMatchObject({ status: 1, stderr: expect.stringContaining("does not exist") });
  expect(run("README.md")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("README.md:1  This is not valid JSON"),
  });
  writeFiles(person, stickyFiles({ threads: [{}, thread()] }));
  expect(run()).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/threads +1 +1/),
    stderr: '.sticky-note/sticky-note.json  Entry 1 of "threads" is left out: "id" must be text.\n',
  });
});

const samples = fileURLToPath(new URL("../../../../shared/data/sticky-note", import.meta.url));

describe.skipIf(!existsSync(samples))("files that Sticky Note 2.9.2 wrote (skipped without ../shared)", () => {
  test("come in whole, with the password removed", () => {
    const person = makePerson();
    const result = importInto(person, samples);
    expect(result.problems).toEqual([]);
    expect(addedBy(result)).toEqual([2, 1, 6, 3]);
    expect(person.json("threads").map(({ tool, prompts }) => [tool, prompts.length])).toEqual([
      ["copilot-cli", 4],
      ["claude-code", 1],
    ]);
    expect(person.filesHolding("not-a-secret")).toEqual([]);
  });
});
