import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { makePerson } from "../../../scripts/scratch/person.mjs";
import { playSession } from "../../../scripts/scratch/played-session.mjs";
import { canListProcesses, killProcessesOf, workersOf } from "../../../scripts/scratch/processes.mjs";
import { makeTeam } from "../../../scripts/scratch/team.mjs";

const env = { TRACENOTE_WORKER: "off" };
const SOON = { timeout: 100_000, interval: 500 };
const failure = (person, ...args) => {
  const { status, stderr } = person.run(args);
  expect(status).toBe(1);
  return stderr;
};

test("with no command run, an edit reaches a teammate's active session, and the workers leave once the sessions end", async () => {
  const [ana, ben] = makeTeam(["Ana", "Ben"], {
    files: { ".tracenote/config.json": { sync: { interval_seconds: 1 } } },
  });
  onTestFinished(() => Promise.all([ana, ben].map(killProcessesOf)));
  const [hers, his] = [playSession(ana, "claude"), playSession(ben, "copilot")];
  await his.start();
  await his.prompt("Add tax");
  await hers.prompt("Round the total");
  await hers.edit("src/cart.js", "item.price", "Math.round(item.price)");
  const tryEdit = () => his.send("pre", his.call("edit", join(ben.repo, "src/cart.js"), ", 0)", ", 0) * 1.2"));
  await expect.poll(async () => (await tryEdit()).denied, SOON).toMatch(/^Ana is editing src\/cart\.js/);

  await Promise.all([hers.end(), his.end()]);
  if (canListProcesses) await expect.poll(() => [ana, ben].flatMap(workersOf), SOON).toEqual([]);
});

test("twenty hooks at once lose no file from the thread", async () => {
  const dev = makePerson({ env });
  dev.tracenote("init");
  const session = playSession(dev, "copilot");
  const files = Array.from({ length: 20 }, (_, i) => `src/file-${i + 10}.js`);
  await Promise.all(files.map((file) => session.write(file, `${file}\n`)));
  expect(dev.json("threads")[0].files_touched.sort()).toEqual(files);
});

test("the team's commands read, claim, hand over and close, as text and as JSON", async () => {
  const [ana, ben] = makeTeam(["Ana", "Ben"], { env });
  const hers = playSession(ana, "claude");
  await hers.prompt("Round the \u001b]0;title\u0007total to cents");
  await hers.edit("src/cart.js", "item.price", "Math.round(item.price)");
  await hers.shell("node check.js");
  await hers.answer("The check does not run.");
  expect(
    ana.run(["claim", "../docs/**", "-m", "Rewriting", "--for", "2h"], { cwd: join(ana.repo, "src") }).stdout,
  ).toMatch(/^Claimed docs\/\*\* until/);

  const first = ben.run(["sync"]);
  expect(first.stderr).toMatch(/Anyone who can read the remote/);
  expect(first.stdout).toBe("Synced with origin: you share 0 threads, and have 1 from other clones.\n");
  const [thread] = ben.json("threads", "--status", "stuck", "--user", "ana", "--host", "claude", "--file", "src");
  expect(thread).toMatchObject({ id: ana.json("list")[0].id, user: "Ana", tool: "claude-code", branch: "main" });
  expect(ben.json("threads", "--status", "open")).toEqual([]);
  expect(ben.json("who")).toMatchObject([{ user: "Ana", files: ["src/cart.js"] }]);
  expect(ben.json("overlap", "src/cart.js", "docs/a.md").map(({ kind }) => kind)).toEqual(["lines", "claim"]);
  expect(ben.json("resume-thread", "rounding", "cents")).toEqual(thread);
  const text = [["threads"], ["threads", "cents"], ["who"], ["overlap", "src/cart.js"]].map((args) =>
    ben.tracenote(...args),
  );
  for (const output of text) expect(output).toMatch(/Ana.*total to cents/s);
  expect(text.join("")).not.toMatch(/[^\n\P{Cc}]/u);

  expect(failure(ben, "close", thread.id)).toMatch(/from another clone \(Ana\)/);
  expect(failure(ben, "claim", "--release", "docs/**")).toMatch(/holds no such claim/);
  expect(failure(ben, "claim", "src", "--for", "soon")).toMatch(/--for is "soon"/);
  expect(failure(ben, "resume-thread", "kubernetes")).toMatch(/No thread matches "kubernetes"/);
  expect(ana.json("close", "-m", "Ask Ben")).toMatchObject({ status: "closed", note: "Ask Ben" });
  expect(ana.tracenote("claim", "--release")).toBe("Released docs/**.\n");
  ben.tracenote("sync");
  expect([ben.json("who"), ben.json("claim")]).toEqual([[], []]);

  expect(ana.json("share", "off")).toMatchObject({ sharing: false, shared: 0 });
  expect(ana.git("ls-remote", "origin", "refs/tracenote/*")).toBe("");
  expect(ben.json("gc")).toEqual({ threads: 0, claims: 0, refs: 0 });
  expect(ben.json("threads")).toEqual([]);
});

test.each(["# Rules\n\nBe kind.\n", "# Rules\r\n\r\nBe kind.\r\n", "No line break at the end", undefined])(
  "`init` keeps one marked block in a CLAUDE.md of %j, and `uninstall` gives back the very same file",
  (text) => {
    const dev = makePerson({ env });
    if (text) dev.write("CLAUDE.md", text);
    dev.tracenote("init");
    dev.write("CLAUDE.md", dev.read("CLAUDE.md").replace("tracenote overlap", "an older wording"));
    expect(dev.tracenote("init", "--share")).toMatch(/anyone who can read that remote, will see your git name/);
    for (const file of ["CLAUDE.md", ".github/copilot-instructions.md"])
      expect(dev.read(file).match(/tracenote:start|tracenote overlap/g)).toEqual([
        "tracenote:start",
        "tracenote overlap",
      ]);
    dev.tracenote("uninstall");
    expect(existsSync(join(dev.repo, "CLAUDE.md")) ? dev.read("CLAUDE.md") : undefined).toBe(text);
    expect(existsSync(join(dev.repo, ".github"))).toBe(false);
  },
);

test("outside a repo, and in one that does not share, the commands say so", () => {
  const dev = makePerson({ env });
  expect(dev.run(["threads"], { cwd: dev.home }).stderr).toMatch(/is not in a git repo/);
  expect(dev.tracenote("sync")).toMatch(/stay on this machine/);
  expect(dev.json("threads")).toEqual([]);
});
