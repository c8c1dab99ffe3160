import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { makePerson, writeFile } from "../../../scripts/scratch/person.mjs";
import { playSession } from "../../../scripts/scratch/played-session.mjs";

let dev;
const names = (...filter) => dev.json("list", ...filter).map(({ name }) => name);

beforeAll(async () => {
  dev = makePerson({ env: { TRACENOTE_WORKER: "off" } });
  dev.tracenote("init");
  const done = playSession(dev, "claude", { id: "abc11111-0000-4000-8000-000000000000" });
  await done.prompt("Fix the cart");
  await done.shell("printf 'boom \\033]0;owned\\007 \\033[2J \\302\\233'; exit 3");
  await done.answer("It is fixed.", 1200, 34);
  await done.end();
  await playSession(dev, "copilot", { id: "abc22222-0000-4000-8000-000000000000" }).prompt("Add tax");
});

test("list filters by host, status, time and text, and has the session that never ended", () => {
  expect(names()).toEqual(["Add tax", "Fix the cart"]);
  expect(names("--host", "claude")).toEqual(["Fix the cart"]);
  expect(names("--status", "running")).toEqual(["Add tax"]);
  expect(names("--until", "1h")).toEqual([]);
  expect(names("--since", "1h", "--limit", "1")).toEqual(["Add tax"]);
  expect(names("boom")).toEqual(["Fix the cart"]);
  expect(names("--text", '"; DROP TABLE traces; -- OR *')).toEqual([]);
  expect(dev.run(["list", "--since", "soon"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"soon" is not a time'),
  });
});

test("show prints the step tree for an id prefix, and recorded text sends no escape code", () => {
  const text = dev.tracenote("show", "abc1");
  expect(text).toMatch(
    /Prompt {2}Fix the cart\n.*├─ Tool: Bash \[error, exit 3\].*\n.*boom.*\n.*└─ Model: claude-sonnet-4-5 {2}1,200 in, 34 out/,
  );
  expect(text).toContain("Result   It is fixed.");
  for (const output of [
    text,
    dev.tracenote("show", "abc1", "--full"),
    dev.tracenote("show", "abc1", "--json"),
    dev.tracenote("list"),
  ]) {
    expect([...output].filter((character) => ["\x1b", "\x07", "\x9b"].includes(character))).toEqual([]);
  }
});

test("show says when a prefix fits no trace, or several", () => {
  expect(dev.run(["show", "f"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('No trace\'s id begins with "f"'),
  });
  expect(dev.run(["show", "abc"])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/several.*\n.*abc11111.*\n.*abc22222/),
  });
});

test("a deleted database comes back from the journals", () => {
  const before = dev.traces();
  for (const suffix of ["", "-wal", "-shm"]) rmSync(join(dev.state, `index.db${suffix}`), { force: true });
  expect(dev.traces()).toEqual(before);
});

test("a journal from a newer release is left as it is, and every reading says so", () => {
  const path = join(dev.state, "journals/later.jsonl");
  const line = '{"v":2,"type":"prompt","at":1,"text":"New"}\n';
  writeFile(path, line);
  writeFile(join(dev.state, "active/later"), "");
  const warning = expect.stringMatching(/newer Tracenote wrote to session later.*upgrade/);
  for (const command of ["list", "show"]) expect(dev.run([command])).toMatchObject({ status: 0, stderr: warning });
  expect(dev.run(["doctor"]).stdout).toEqual(warning);
  expect(readFileSync(path, "utf8")).toBe(line);
  rmSync(path);
  expect(dev.run(["list"]).stderr).toBe("");
});
