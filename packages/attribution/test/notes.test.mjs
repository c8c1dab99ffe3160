import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { writeFile } from "../../../scripts/scratch/person.mjs";
import { attributeFile } from "../src/index.ts";
import { exchangeNotes } from "../src/notes/exchange-notes.ts";
import { seededRandom } from "./generated-code.mjs";
import { land } from "./land.mjs";
import { FILE, makeTeam, spansOf, TAX, withAgentEdit } from "./team.mjs";

const notesOf = (person, ...args) => person.git("notes", "--ref=tracenote", ...args);
const rowsOn = (person, commit = "HEAD") =>
  notesOf(person, "show", commit)
    .split("\n")
    .map((row) => JSON.parse(row));
const remoteNotes = (person, remote) => person.git("-C", remote, "log", "-p", "--format=", "--glob=refs/notes/*");

test("the note is on the commit that holds the edit, and no hook, branch or index is touched", async () => {
  const { ana, session } = await withAgentEdit();
  ana.git("commit", "-q", "--allow-empty", "-m", "Before");
  await ana.sync();
  ana.git("commit", "-qam", "Tax");
  const commit = ana.git("rev-parse", "HEAD");
  ana.write(FILE, `// Prices.\n${ana.read(FILE)}`);
  ana.git("commit", "-qam", "After");
  const state = () => [
    ana.git("for-each-ref", "refs/heads"),
    ana.read(".git/index"),
    readdirSync(join(ana.repo, ".git/hooks")),
  ];
  const before = state();
  await ana.sync();
  expect(state()).toEqual(before);
  expect(notesOf(ana, "list").split(" ").slice(1)).toEqual([commit]);
  expect(rowsOn(ana, commit)).toMatchObject([{ v: 1, path: FILE, lines: "4-8", thread_id: session.id, user: "Ana" }]);

  const tip = ana.git("rev-parse", "refs/notes/tracenote");
  rmSync(join(ana.team().dir, "noted-commits.json"));
  await ana.sync();
  expect(ana.git("rev-parse", "refs/notes/tracenote")).toBe(tip);
});

test("a squash of two people's work gets both their rows, in both clones", async () => {
  const { ana, ben, server, session } = await withAgentEdit();
  ana.git("checkout", "-qb", "tax");
  ana.git("commit", "-qam", "Tax");
  ana.git("push", "-q", "origin", "tax");
  ben.git("pull", "-q", "--ff-only", "origin", "tax");
  const second = await ben.startSession("copilot");
  await second.write("src/rates.js", "export const RATES = {\n  de: 0.19,\n  fr: 0.2,\n};\n");
  ben.git("add", "-A");
  ben.git("commit", "-qm", "Rates");
  ana.git("pull", "-q", "--ff-only", ben.repo, "main");
  land("squash", ana, server, "tax");
  for (const person of [ana, ben]) person.git("fetch", "-q");
  await Promise.all([ana.sync(), ben.sync()]);
  for (const person of [ana, ben]) {
    await person.sync();
    expect(rowsOn(person, "origin/main").map(({ thread_id }) => thread_id)).toEqual([session.id, second.id]);
  }
});

test("a person's own remark and a newer version's rows are kept, and the latter are mentioned", async () => {
  const { ana, session } = await withAgentEdit();
  ana.git("commit", "-qam", "Tax");
  const kept = ["Reviewed by Ben", '{"v":2,"shape":"unknown"}'];
  notesOf(ana, "add", "-m", kept.join("\n"));
  await ana.sync();
  expect(notesOf(ana, "show").split("\n")).toEqual(
    expect.arrayContaining([...kept, expect.stringContaining(session.id)]),
  );
  const { ranges, warnings } = await attributeFile(ana.team(), FILE);
  expect(ranges).toHaveLength(1);
  expect(warnings).toEqual([expect.stringContaining("newer Tracenote")]);
});

test("a note in the first format is read whole, with no thread to go with it", async () => {
  const [ana] = (await makeTeam()).people;
  ana.write(FILE, ana.read(FILE) + TAX);
  ana.git("commit", "-qam", "Tax");
  const sample = readFileSync(new URL("samples/note-v1.txt", import.meta.url), "utf8");
  const commit = ana.git("rev-parse", "HEAD");
  notesOf(ana, "add", "-m", sample.replaceAll(/\b[0-9a-f]{40}\b/g, commit));
  const common = { commit, failed_approaches: [] };
  expect(await ana.blame(FILE)).toEqual([
    {
      ...common,
      start_line: 4,
      end_line: 5,
      thread_id: "first",
      user: "Ana",
      tool: "claude-code",
      model: "claude-sonnet-4-5",
      edited_at: "2026-12-01T10:00:00.000Z",
    },
    {
      ...common,
      start_line: 6,
      end_line: 6,
      thread_id: "second",
      user: "Ben",
      tool: "copilot-cli",
      edited_at: "2026-12-01T10:05:00.000Z",
    },
    {
      ...common,
      start_line: 7,
      end_line: 8,
      thread_id: "first",
      user: "Ana",
      tool: "claude-code",
      model: "claude-sonnet-4-5",
      edited_at: "2026-12-01T10:00:00.000Z",
    },
  ]);
});

test("a note that git has copied to another commit is not believed", async () => {
  const { ana, session } = await withAgentEdit();
  ana.git("commit", "-qam", "Tax");
  await ana.sync();
  ana.write(FILE, `// One.\n// Two.\n${ana.read(FILE)}`);
  ana.git("-c", "notes.rewriteRef=refs/notes/*", "commit", "-qa", "--amend", "--no-edit");
  expect(rowsOn(ana)).toMatchObject([{ lines: "4-8" }]);
  expect(await spansOf(ana)).toEqual([`6-10 ${session.id}`]);
});

test("a repo that does not share, and a person who has opted out, send no note", async () => {
  for (const options of [{ shares: false }, { userConfig: { share: false } }]) {
    const { ana, remote } = await withAgentEdit(options);
    ana.git("commit", "-qam", "Tax");
    await ana.sync();
    expect(rowsOn(ana)).toHaveLength(1);
    expect(remoteNotes(ana, remote)).toBe("");
  }
});

test("no secret, prompt or line of code reaches a note, and no secret the state folder", async () => {
  const secret = ["ghp", "Zq8".repeat(12)].join("_");
  const {
    people: [ana],
    remote,
  } = await makeTeam();
  const session = await ana.startSession("claude", `Use the token ${secret}`);
  await session.write(
    "src/auth.js",
    `export function login() {\n  const token = "${secret}";\n  return send(token);\n}\n`,
  );
  await session.shell(`echo "bad token ${secret}"; exit 1`);
  ana.git("add", "-A");
  ana.git("commit", "-qm", "Login");
  await ana.sync();
  const ranges = await ana.blame("src/auth.js");
  expect(ranges).toMatchObject([{ start_line: 1, end_line: 4, prompt: expect.stringContaining("Use the token") }]);
  expect(JSON.stringify(ranges)).not.toContain(secret);
  expect(remoteNotes(ana, remote)).toContain(session.id);
  expect(remoteNotes(ana, remote)).not.toMatch(/token|login/);
  expect(ana.filesHolding(secret)).toEqual([]);
});

test("a teammate whose clock is an hour behind is still credited, with the prompt", async () => {
  const { ana, ben, session } = await withAgentEdit({ hasNotes: false });
  async function syncAnHourAhead() {
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 3_600_000, shouldAdvanceTime: true });
    await ben.sync().finally(vi.useRealTimers);
  }
  await syncAnHourAhead();
  ana.git("commit", "-qam", "Tax");
  ana.git("push", "-q");
  await ana.sync();
  ben.git("pull", "-q");
  await syncAnHourAhead();
  expect(await ben.blame(FILE)).toMatchObject([
    { start_line: 4, end_line: 8, thread_id: session.id, prompt: "Add VAT" },
  ]);
});

test("a lock that a killed git left on the notes does not stop them", async () => {
  const { ana } = await withAgentEdit();
  ana.git("commit", "-qam", "Tax");
  const lock = join(ana.repo, ".git/refs/notes/tracenote.lock");
  writeFile(lock, "");
  await ana.sync();
  expect(rowsOn(ana)).toHaveLength(1);
});

test("a remote that refuses notes is named, and threads still go through", async () => {
  const { ana, ben, remote, session } = await withAgentEdit();
  ana.git("-C", remote, "config", "receive.hideRefs", "refs/notes");
  ana.git("commit", "-qam", "Tax");
  ana.git("push", "-q");
  expect(ana.run(["sync"])).toMatchObject({ status: 0, stderr: expect.stringContaining("notes were not exchanged") });
  expect(ana.run(["doctor"]).stdout).toContain("notes were not exchanged");
  ben.git("pull", "-q");
  await ben.sync();
  expect(await spansOf(ben)).toEqual([`4-8 ${session.id}`]);
});

test("a push that loses a race is made again, and both sides' rows are kept", async () => {
  const { ana, ben, remote } = await withAgentEdit();
  const commit = ana.git("rev-parse", "HEAD");
  const row = (id) =>
    JSON.stringify({
      v: 1,
      commit,
      path: FILE,
      lines: "1",
      thread_id: id,
      user: id,
      tool: "codex",
      edited_at: new Date(0),
    });
  notesOf(ana, "add", "-m", row("ana"));
  notesOf(ben, "add", "-m", row("ben"));
  // Ben's notes arrive between Ana's fetch and her push.
  const script = join(ana.home, "receive");
  writeFile(
    script,
    `env -u GIT_DIR git -C "${ben.repo}" push -q origin refs/notes/tracenote 2>/dev/null </dev/null\nexec git-receive-pack "$@"\n`,
  );
  ana.git("config", "remote.origin.receivepack", `sh ${script}`);
  await exchangeNotes(ana.repo, "origin", new Set(["ana"]));
  expect(ana.git("-C", remote, "notes", "--ref=tracenote", "show", commit)).toBe(`${row("ana")}\n${row("ben")}`);
});

test("whenever a sync is killed, the next one brings every note to the remote, once", async () => {
  const random = seededRandom(3);
  const { people, remote } = await makeTeam();
  const expected = [];
  for (let round = 0; round < 8; round++) {
    const person = people[round % 2];
    const session = await person.startSession("claude");
    await session.write(
      `src/rate-${round}.js`,
      `export const rate${round} = ${round};\nexport const name${round} = "r";\n`,
    );
    await session.end();
    person.git("add", "-A");
    person.git("commit", "-qm", `Rate ${round}`);
    expected.push([person.git("rev-parse", "HEAD"), session.id]);

    // A `git` in front of the real one ends the whole process group, in or around one of the notes' commands.
    const counter = join(person.home, `calls-${round}`);
    const shim = join(person.home, `shim-${round}`);
    const real = person.exec("sh", "-c", "command -v git");
    const kill = `exec 3<&0; ${real} "$@" <&3 & sleep 0.00${random.below(10)}; kill -9 -$(cat ${counter}.pid) -$$;`;
    writeFile(
      join(shim, "git"),
      `#!/bin/sh\ncase "$*" in *fast-import*|*notes*) echo >> ${counter}; [ $(wc -l < ${counter}) = ${3 + round} ] && { ${kill} } ;; esac\nexec ${real} "$@"\n`,
    );
    person.exec("chmod", "+x", join(shim, "git"));
    const child = spawn("tracenote", ["sync"], {
      cwd: person.repo,
      env: { ...person.env, PATH: `${shim}:${person.env.PATH}` },
      detached: true,
      stdio: "ignore",
    });
    writeFile(`${counter}.pid`, String(child.pid));
    const [, signal] = await once(child, "exit");
    if (round < 4) expect(signal).toBe("SIGKILL");
    await sleep(50);
  }
  for (const person of people) {
    await person.sync();
    expect(existsSync(join(person.repo, ".git/packed-refs.lock"))).toBe(false);
    person.git("fsck", "--no-dangling");
  }
  const [ana] = people;
  for (const [commit, id] of expected) {
    const note = ana.git("-C", remote, "show", `refs/notes/tracenote:${commit.slice(0, 2)}/${commit.slice(2)}`);
    expect(JSON.parse(note).thread_id).toBe(id);
  }
});
