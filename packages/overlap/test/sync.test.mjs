import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, readFileSync, renameSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { writeFile } from "../../../scripts/scratch/person.mjs";
import { publish } from "../../../scripts/scratch/team.mjs";
import { addClaim, collectGarbage, git, leaveNote, openTeam, optIn, optOut, setShared } from "../src/index.js";
import { DAY, HOUR, line, passTime, person, team } from "./rig.mjs";

const onRemote = (remote, ...args) => execFileSync("git", ["-C", remote, ...args], { encoding: "utf8" }).trim();
const refsOf = (remote) => onRemote(remote, "for-each-ref", "--format=%(refname)").split("\n");
/** Every object that the refs under refs/tracenote/ reach, history included. */
const sharedText = (remote) =>
  execFileSync("sh", ["-c", "git rev-list --objects --glob=refs/tracenote/ | cut -c-40 | git cat-file --batch"], {
    cwd: remote,
    encoding: "utf8",
  });
const tasksOf = async (someone) => (await someone.threads()).map(({ prompts }) => prompts[0]).sort();
const doctor = (someone) => someone.runtime.features[0].check(someone.runtime, someone.repo);
const flush = async (someone) => {
  await someone.team();
  return someone.runtime.features[0].send(someone.runtime, true);
};

test("two clones of one person, and a teammate who only cloned, lose nothing to each other", async () => {
  const people = team(["Ana", "Ana", "Ben"]);
  for (const [i, someone] of people.entries()) await someone.begin(`Task ${i}`);
  await Promise.all(people.map((someone) => someone.sync()));
  await people.sync();
  for (const someone of people) expect(await tasksOf(someone)).toEqual(["Task 0", "Task 1", "Task 2"]);
  expect(refsOf(people.remote).filter((ref) => /^refs\/tracenote\/[0-9a-f]{16}$/.test(ref))).toHaveLength(3);
});

test("a sync runs none of the user's hooks, and leaves branches, tags, index, work tree and FETCH_HEAD alone", async () => {
  const people = team();
  const [ana, ben] = people;
  for (const hook of ["pre-push", "reference-transaction", "post-index-change", "pre-auto-gc"]) {
    writeFile(
      join(ben.repo, ".git/hooks", hook),
      `#!/bin/sh\n[ -e ${ben.home}/armed ] && touch ${ben.home}/ran\nexit 0\n`,
    );
    chmodSync(join(ben.repo, ".git/hooks", hook), 0o755);
  }
  for (const setting of ["push.followTags", "fetch.prune", "fetch.pruneTags", "remote.origin.mirror"])
    ben.git("config", setting, "true");
  ben.git("tag", "-am", "Mine", "private-tag");
  ben.write("staged.txt", "staged\n");
  ben.git("add", "staged.txt");
  ana.git("commit", "-q", "--allow-empty", "-m", "Later");
  ana.git("push", "-q");
  await ana.begin("Hers");
  await (await ben.begin("His")).shell("node --version");
  const state = () => [
    ben.git("for-each-ref", "refs/heads", "refs/tags", "refs/remotes"),
    readFileSync(join(ben.repo, ".git/index"), "hex"),
    ben.git("--no-optional-locks", "status", "--porcelain", "--ignored"),
    ["FETCH_HEAD", "ORIG_HEAD"].filter((name) => existsSync(join(ben.repo, ".git", name))),
  ];
  const before = state();
  writeFile(join(ben.home, "armed"), "");
  await people.sync();
  expect(await tasksOf(ben)).toEqual(["Hers", "His"]);
  expect(state()).toEqual(before);
  expect(existsSync(join(ben.home, "ran"))).toBe(false);
  expect(refsOf(people.remote).filter((ref) => !ref.startsWith("refs/tracenote/"))).toEqual(["refs/heads/main"]);
});

test("no secret, source line, tool output or ignored file reaches the remote, and no secret the state folder", async () => {
  const secret = ["ghp", "Zq7".repeat(12)].join("_");
  const [ana] = team(["Ana"]);
  const remote = ana.git("remote", "get-url", "origin");
  ana.write(".gitignore", "private.txt\n");
  ana.git("checkout", "-qb", secret);
  ana.git("config", "user.name", `Ana ${secret}`);
  const session = await ana.begin(`Log in with ${secret}`, "claude");
  await session.edit(...line(10, `"${secret}" + sourceMarker`));
  await session.write(`src/${secret}.js`, "x\n");
  await session.write("private.txt", "x\n");
  await session.write("../outside.txt", "x\n");
  await session.shell("echo output''Marker");
  await session.shell(`node -e 'console.log("Error: bad ${secret}"); process.exit(1) // scriptMarker'`);
  await session.answer(`Used ${secret}.\n\`\`\`\nsourceMarker\n\`\`\``);
  await leaveNote(await ana.team(), `Key: ${secret}`);
  await addClaim(await ana.team(), { paths: [`lib/${secret}`], note: secret });
  await ana.sync();

  const shared = sharedText(remote);
  expect(shared).toContain("Log in with [REDACTED]");
  expect(shared).toContain("Error: bad [REDACTED]");
  expect(shared).not.toMatch(/Zq7|Marker|const v|private\.txt|outside\.txt/);
  expect(shared).not.toContain(ana.home);
  expect(ana.filesHolding("Zq7")).toEqual([]);
});

test("without `share`, nothing leaves; what came before sharing stays until it is asked for", async () => {
  const ana = person();
  const remote = publish(ana);
  await (await ana.begin("Private")).end();
  expect(await flush(ana)).toEqual({ left: [] });
  expect(refsOf(remote)).toEqual(["refs/heads/main"]);

  ana.write(".tracenote/config.json", { share: true });
  await new Promise((resolve) => setTimeout(resolve, 20));
  await ana.begin("Public");
  await flush(ana);
  expect(sharedText(remote)).toContain("Public");
  expect(sharedText(remote)).not.toContain("Private");
  await setShared(await ana.team(), true);
  await flush(ana);
  expect(sharedText(remote)).toContain("Private");
});

test("a teammate is told once before their first share, and the background waits for them to opt out", async () => {
  const { remote } = team(["Ana"]);
  const ben = person({ name: "Ben", clone: remote });
  passTime(500, { thenStop: true });
  const session = ben.session();
  expect((await session.start()).notice).toMatch(/Anyone who can read the remote will see .*tracenote share off/);
  expect((await session.prompt("Mine")).notice).toBeUndefined();
  expect((await ben.session("claude").start()).notice).toBeUndefined();
  await ben.team();
  passTime(5000, { thenStop: true });
  const inBackground = () => ben.runtime.features[0].send(ben.runtime, false);
  expect((await inBackground()).againInMs).toBeGreaterThan(0);
  expect(refsOf(remote)).toHaveLength(1);
  passTime(60_000);
  await inBackground();
  expect(sharedText(remote)).toContain("Mine");
});

test("opting out withdraws what was shared, still receives, and opting in again shares only what is new", async () => {
  const people = team();
  const [ana, ben] = people;
  await ana.begin("Hers");
  await (await ben.begin("Early")).end();
  await people.sync();
  await optOut(await ben.team());
  await (await ben.begin("While out")).end();
  await people.sync();
  expect(await tasksOf(ana)).toEqual(["Hers"]);
  expect(await tasksOf(ben)).toEqual(["Early", "Hers", "While out"]);
  expect(sharedText(people.remote)).not.toContain("Early");

  await new Promise((resolve) => setTimeout(resolve, 20));
  optIn((await ben.team()).dir);
  await ben.begin("Back");
  await people.sync();
  expect(await tasksOf(ana)).toEqual(["Back", "Hers"]);
});

test("the remote and prefix are configurable, and a missing remote never falls back to origin", async () => {
  const [ana] = team(["Ana"], { sync: { remote: "notes", ref_prefix: "refs/agents/shop" } });
  const origin = ana.git("remote", "get-url", "origin");
  await ana.begin("Hers");
  await expect(ana.sync()).rejects.toThrow(/no git remote named "notes"/);
  expect(await doctor(ana)).toMatchObject([{ level: "problem", message: expect.stringContaining('"notes"') }]);

  const notes = join(ana.home, "notes.git");
  ana.git("init", "-q", "--bare", notes);
  ana.git("remote", "add", "notes", notes);
  await ana.sync();
  expect(refsOf(notes)).toEqual([expect.stringMatching(/^refs\/agents\/shop\/\w{16}$/)]);
  expect(refsOf(origin)).toEqual(["refs/heads/main"]);
});

async function askingServer() {
  const server = createServer((_, response) => response.writeHead(401, { "www-authenticate": "Basic" }).end());
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => server.close());
  return `http://127.0.0.1:${server.address().port}/shop.git`;
}

test.each([
  [
    "offline",
    /ls-remote failed/,
    (_, remote) => {
      renameSync(remote, `${remote}.away`);
      return () => renameSync(`${remote}.away`, remote);
    },
  ],
  [
    "a rejected push",
    /not on my watch/,
    (_, remote) => {
      writeFile(join(remote, "hooks/pre-receive"), "#!/bin/sh\necho not on my watch\nexit 1\n");
      chmodSync(join(remote, "hooks/pre-receive"), 0o755);
      return () => rmSync(join(remote, "hooks/pre-receive"));
    },
  ],
  [
    "a credential prompt",
    /prompts disabled/,
    async (ana, remote) => {
      ana.git("remote", "set-url", "origin", await askingServer());
      return () => ana.git("remote", "set-url", "origin", remote);
    },
  ],
])("%s loses nothing, and `flush` and `doctor` say so", async (_, cause, breakRemote) => {
  const people = team();
  const [ana, ben] = people;
  await ana.begin("Hers");
  const mend = await breakRemote(ana, people.remote);
  expect((await flush(ana)).left).toEqual([expect.stringMatching(cause)]);
  expect(await doctor(ana)).toMatchObject([{ level: "problem", message: expect.stringMatching(cause) }]);
  mend();
  expect((await flush(ana)).left).toEqual([]);
  expect(await doctor(ana)).toMatchObject([{ level: "ok" }]);
  await ben.sync();
  expect(await tasksOf(ben)).toEqual(["Hers"]);
});

test("a ref that the remote has lost is written again, past the locks that a killed git left", async () => {
  const people = team();
  const [ana, ben] = people;
  await ana.begin("Hers");
  await ana.sync();
  const ref = refsOf(people.remote).at(-1);
  onRemote(people.remote, "update-ref", "-d", ref);
  for (const someone of people) writeFile(join(someone.repo, ".git", `${ref}.lock`), "");
  await people.sync();
  expect(await tasksOf(ben)).toEqual(["Hers"]);
});

test.each([3 * DAY, -3 * DAY])("a teammate whose clock is off by %i ms is still heard, for one day", async (skew) => {
  const people = team();
  const [ana, ben] = people;
  await ben.sync();
  passTime(skew);
  await (await ana.begin("Round the total")).edit(...line(10));
  await ana.sync();
  passTime(-skew);
  await ben.sync();
  const [thread] = await ben.threads();
  expect(Math.abs(Date.parse(thread.last_activity_at) - Date.now())).toBeLessThan(10 * 60_000);
  expect((await (await ben.begin("Add tax")).edit(...line(10))).denied).toMatch(/^Ana/);
  passTime(25 * HOUR);
  expect((await (await ben.begin("Add tax")).edit(...line(10))).denied).toBeUndefined();
});

test("`gc` empties old threads here and on the remote, history included, and removes an abandoned clone's ref", async () => {
  const people = team(["Ana", "Ben", "Cy"]);
  const [ana, ben, cy] = people;
  await (await ana.begin("Ancient")).edit(...line(1));
  await addClaim(await ana.team(), { paths: ["src"] });
  await cy.begin("Left the team");
  await people.sync();
  passTime(91 * DAY);
  await ana.begin("Recent");
  expect(await collectGarbage(await ana.team())).toEqual({ threads: 1, claims: 1, refs: 1 });
  await ben.sync();
  for (const someone of [ana, ben])
    expect(await someone.threads()).toMatchObject([{ prompts: ["Recent"] }, { status: "expired", prompts: [] }]);
  expect(sharedText(people.remote)).not.toMatch(/Ancient|Left the team/);
  expect(onRemote(people.remote, "rev-list", "--count", "--glob=refs/tracenote/")).toBe("1");
});

test("git is ended when a remote never answers, together with the helper that holds the connection", async () => {
  const server = createServer(() => {});
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => server.close());
  const url = `http://127.0.0.1:${server.address().port}/shop.git`;
  await expect(git(person().repo, ["ls-remote", url], { timeoutMs: 1500 })).rejects.toThrow(/no answer in 1\.5 s/);
  const connections = () => new Promise((resolve) => server.getConnections((_, count) => resolve(count)));
  await expect.poll(connections, { timeout: 60_000 }).toBe(0);
});

test("a session that began before sharing, or went on while opted out, shares only what came afterwards", async () => {
  const pause = () => new Promise((resolve) => setTimeout(resolve, 30));
  const ana = person();
  const remote = publish(ana);
  const session = await ana.begin("Private at first");
  async function turnOn() {
    await pause();
    ana.write(".tracenote/config.json", { share: true });
    optIn(openTeam(ana.runtime, ana.repo).dir);
    await pause();
  }
  await turnOn();
  await session.answer("A private answer.");
  await session.end();
  await ana.sync();
  expect(refsOf(remote)).toHaveLength(1);
  await session.prompt("In the open");
  await ana.sync();
  expect(sharedText(remote)).toContain("In the open");
  expect(sharedText(remote)).not.toContain("Private");

  await optOut(await ana.team());
  await session.prompt("Private again");
  await session.write("Private.md", "x\n");
  await leaveNote(await ana.team(), "Private note");
  await turnOn();
  await session.prompt("Back");
  await ana.sync();
  expect(sharedText(remote)).toContain('"prompts":["Back"]');
  expect(sharedText(remote)).not.toContain("Private");
  expect((await ana.threads())[0].prompts).toHaveLength(4);
});
