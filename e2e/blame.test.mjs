import { join } from "node:path";
import { expect, test } from "vitest";
import { land } from "../packages/attribution/test/land.mjs";
import { commitDataBranch, ID, stickyFiles } from "../packages/sticky-note/test/sticky-files.mjs";
import { calls, makeUser, startAgent } from "./harness/agents.mjs";

test("real agents' lines are known in a teammate's clone after a squash on the server", async () => {
  const first = makeUser();
  first.tracenote("init", "--share");
  first.git("add", "-A");
  first.git("commit", "-qm", "Set up");
  const remote = join(first.home, "remote.git");
  first.git("clone", "-q", "--bare", first.repo, remote);
  const [ana, ben, server] = ["Ana", "Ben", "Server"].map((name) => makeUser({ name, clone: remote }));

  ana.git("checkout", "-qb", "tax");
  const claude = await startAgent(ana, "claude");
  await claude.run("Add VAT", [
    calls(
      claude.write("src/tax.js", "export const VAT = 0.2;\nexport function taxed(net) {\n  return net * VAT;\n}\n"),
    ),
    calls(claude.shell("echo 'expected 120, got 20' >&2; exit 1")),
    { text: "The test fails." },
  ]);
  const copilot = await startAgent(ana, "copilot");
  await copilot.run("Mend the sum", [
    calls(copilot.edit("src/tax.js", "net * VAT", "net * (1 + VAT)")),
    calls(copilot.shell("git add -A && git commit -qm Tax")),
    { text: "Mended." },
  ]);
  // The worker notes the commit with no command from the person.
  await expect
    .poll(() => ana.git("notes", "--ref=tracenote", "list"), { timeout: 60_000 })
    .toContain(ana.git("rev-parse", "HEAD"));
  ana.write("src/tax.js", ana.read("src/tax.js").replace("0.2", "0.19"));
  ana.git("commit", "-qam", "The German rate");
  land("squash", ana, server, "tax");
  ana.git("pull", "-q");
  ana.tracenote("sync");
  ben.git("pull", "-q");
  ben.tracenote("sync");

  const ofClaude = {
    user: "Ana",
    tool: "claude-code",
    prompt: "Add VAT",
    failed_approaches: [{ error: expect.stringContaining("got 20") }],
  };
  expect(ben.json("blame", "src/tax.js")).toMatchObject([
    { start_line: 2, end_line: 2, ...ofClaude },
    { start_line: 3, end_line: 3, tool: "copilot-cli", model: "mock-model", prompt: "Mend the sum" },
    { start_line: 4, end_line: 4, ...ofClaude },
  ]);
  expect(ben.git("notes", "--ref=tracenote", "show").split("\n")).toHaveLength(2);
  expect(ben.json("get-line-attribution", "--file", "src/tax.js", "--lines", "3-3")).toMatchObject([
    { tool: "copilot-cli" },
  ]);
  expect(ben.run(["blame", "tax.js"], { cwd: join(ben.repo, "src") }).stdout).toMatch(
    /agents wrote 3 of 4 lines.*"Add VAT".*Failed/s,
  );
  const record = JSON.parse(ben.tracenote("blame", "src/tax.js", "--format", "agent-trace"));
  expect(record).toMatchObject({
    vcs: { revision: ben.git("rev-parse", "HEAD") },
    files: [{ conversations: [{}, {}] }],
  });

  const reader = await startAgent(ben, "claude");
  await reader.run("Hello", [calls(reader.read("src/tax.js")), { text: "Read." }]);
  expect(reader.model.requests.at(-1)).toContain("wrote lines");
  await ben.idle();
});

test("a real agent hears what an imported Sticky Note thread tried", async () => {
  const person = makeUser();
  commitDataBranch(person, stickyFiles());
  person.tracenote("init");
  expect(person.json("import", "sticky-note").threads).toEqual({ found: 1, added: 1 });
  expect(person.json("threads")).toMatchObject([{ id: ID }]);
  const agent = await startAgent(person, "claude");
  await agent.run("Why do coupons lose a cent?", [{ text: "Rounding." }]);
  expect(agent.model.requests.at(-1)).toContain("expected 999, got 998");
  await person.idle();
});
