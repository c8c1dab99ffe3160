import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { canListProcesses, processesOf } from "../../../scripts/scratch/processes.mjs";
import { setApproved } from "../src/index.js";
import { guarded, SECRET } from "./guarded.mjs";

const own = (...checks) => guarded({}, { user: { policy: { checks } } });
const approve = (dev, command) => setApproved(dev.state, join(dev.repo, ".git"), command, true);

test("a repo's check runs only once this person has approved that exact command", async () => {
  const command = "touch ran; echo 'cart.js:2 no-unused-vars'; exit 1";
  const withCheck = (text) => ({ policy: { checks: [{ before: "commit", command: text }] } });
  const dev = guarded(withCheck(command));
  const session = dev.session();
  const commit = () => session.tries("shell", "git add . && git commit -m Fix");

  expect(await commit()).toEqual({ notice: expect.stringContaining("tracenote policy approve") });
  expect(await commit()).toEqual({});
  expect(existsSync(join(dev.repo, "ran"))).toBe(false);

  approve(dev, command);
  expect((await commit()).denied).toContain("The check failed with exit code 1.\ncart.js:2 no-unused-vars");
  expect(existsSync(join(dev.repo, "ran"))).toBe(true);

  dev.write(".tracenote/config.json", withCheck(`touch changed; ${command}`));
  expect((await commit()).denied).toBeUndefined();
  expect(existsSync(join(dev.repo, "changed"))).toBe(false);
});

test("an approval in one repo does not count in another", async () => {
  const dev = guarded({ policy: { checks: [{ before: "commit", command: "exit 1" }] } });
  setApproved(dev.state, join(dev.home, "other/.git"), "exit 1", true);
  expect((await dev.session().tries("shell", "git commit")).denied).toBeUndefined();
});

test("an agent cannot approve a check", () => {
  const dev = guarded({ policy: { checks: [{ before: "commit", command: "npm test" }] } });
  expect(dev.ruleFor("npx tracenote policy approve 'npm test'")).toBe("policy.checks");
  expect(dev.ruleFor("tracenote policy list")).toBeUndefined();
});

test("a commit check runs before commits in this repo alone, and the commit goes ahead once it passes", async () => {
  const dev = own({ before: "commit", command: "test -f fixed" });
  const session = dev.session("copilot", { cwd: join(dev.repo, "src") });
  for (const command of ["git status", "echo git commit", "git commit --dry-run", "git -C ../../other commit"])
    expect(await session.tries("shell", command), command).toEqual({});
  expect((await session.tries("shell", "git commit -am Fix")).denied).toContain("Mend that first");
  dev.write("fixed", "");
  expect(await session.tries("shell", "git commit -am Fix")).toEqual({});
});

test("an edit check runs for its own files, whose names reach it as data", async () => {
  const dev = own({ before: "edit", command: 'echo "got $TRACENOTE_FILES" >&2; exit 2', files: ["*.js"] });
  const session = dev.session();
  expect(await session.tries("write", "README.md", "")).toEqual({});
  expect(await session.tries("read", "src/cart.js")).toEqual({});
  expect((await session.tries("shell", "sed -i s/a/b/ src/cart.js")).denied).toContain("got src/cart.js");
  expect((await session.tries("write", "$(touch ran).js", "")).denied).toContain("got $(touch ran).js");
  expect(existsSync(join(dev.repo, "ran"))).toBe(false);
});

test("a check that overruns its time fails with what it has printed, and all that it started is ended", async () => {
  const dev = own({ before: "commit", command: "echo Started; sleep 300 & sleep 300", timeout_seconds: 3 });
  expect((await dev.session().tries("shell", "git commit")).denied).toContain("did not finish within 3 s.\nStarted");
  if (canListProcesses) await expect.poll(() => processesOf(dev), { timeout: 30_000 }).toEqual([]);
});

test("a missing program fails the check, and says so", async () => {
  const { denied } = await own({ before: "commit", command: "no-such-linter" }).session().tries("shell", "git commit");
  expect(denied).toMatch(/exit code 127.\n.*no-such-linter.*not found/);
});

test("long output keeps both ends, without colours or secrets", async () => {
  const dev = own({ before: "commit", command: "cat report; exit 1" });
  const coloured = `${SECRET.slice(0, 12)}\x1b[31m${SECRET.slice(12)}`;
  dev.write("report", `First ${coloured}\n${`line ${SECRET}\n`.repeat(5000)}Last\n`);
  const { denied } = await dev.session().tries("shell", "git commit");
  expect(denied).toMatch(/First \[REDACTED\]\n.*…\n.*\nLast\n/s);
  expect(denied.length).toBeLessThan(6000);
  expect(denied).not.toContain("Zq7");
  expect(dev.filesHolding("Zq7")).toEqual([]);
});
