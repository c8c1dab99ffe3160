import { renameSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { addClaim, findTeamOverlaps, readClaims, releaseClaims } from "../src/index.js";
import { HOSTS, HOUR, LINES, line, passTime, person, team } from "./rig.mjs";

const QUIET = { denied: undefined, notice: undefined };

/** Ana's agent has changed line 10, with nothing committed, and Ben's clone has heard of it. */
async function afterAnasEdit(config, edit = (session) => session.edit(...line(10, "'ana'"))) {
  const people = team(["Ana", "Ben"], config);
  const [ana, ben] = people;
  const hers = await ana.begin("Round the total", "claude");
  await edit(hers);
  await people.sync();
  return { ana, ben, hers, people };
}

describe.each(HOSTS)("%s", (host) => {
  test("an edit of a teammate's line is denied once, says who and where first, and lands on the retry", async () => {
    const { ben } = await afterAnasEdit();
    const his = await ben.begin("Add tax", host);
    const first = await his.edit(...line(10));
    expect(first.denied.slice(0, 100)).toMatch(/Ana.*src\/app\.js/);
    expect(first.denied).toContain('"Round the total"');
    expect(first.notice).toMatch(/Ana is editing src\/app\.js at line 10/);
    expect(ben.read("src/app.js")).toBe(LINES);

    expect((await his.edit(...line(10))).denied).toBeUndefined();
    expect(ben.read("src/app.js")).toContain("const v10 = 0;");
    expect((await his.edit(...line(11))).denied).toBeUndefined();
    for (const prompt of ["Go on", "And on"]) expect((await his.prompt(prompt)).notice).toMatch(/Ana is editing/);
    expect(await findTeamOverlaps(await ben.team())).toMatchObject([
      { file: "src/app.js", kind: "lines", theirs: { user: "Ana" }, mine: { user: "Ben", task: "Add tax" } },
    ]);
  });

  test("concurrent sessions never use up each other's warning", async () => {
    const { ben } = await afterAnasEdit();
    const sessions = [await ben.begin("One", host), await ben.begin("Two", host)];
    for (const session of sessions) expect((await session.edit(...line(10))).denied).toMatch(/^Ana/);
  });
});

test("a sibling edit in the same batch waits until the model has read the warning", async () => {
  const { ben } = await afterAnasEdit();
  const his = await ben.begin("Add tax", "claude");
  passTime(10, { thenStop: true });
  expect((await his.edit(...line(10))).denied).toBeDefined();
  expect((await his.edit(...line(11))).denied).toBeDefined();
  passTime(10, { thenStop: true });
  ben.deliver("claude", "PostToolBatch", his.payload({}));
  expect((await his.edit(...line(11))).denied).toBeUndefined();
});

test.each([
  [9, true],
  [11, true],
  [8, false],
  [12, false],
  [25, false],
])("with line 10 changed elsewhere, an edit of line %i is denied: %s", async (n, isDenied) => {
  const { ben } = await afterAnasEdit();
  // Line numbers drift between copies.
  ben.write("src/app.js", `// one\n// two\n// three\n${LINES}`.replaceAll("\n", "\r\n"));
  const reply = await (await ben.begin("Add tax")).edit(...line(n));
  expect(reply.denied !== undefined).toBe(isDenied);
  expect(reply.notice).toMatch(
    isDenied ? /Ana is editing src\/app\.js at line 13/ : /Ana is editing src\/app\.js elsewhere/,
  );
  expect(reply.denied ?? reply.context).toContain("Round the total");
});

test.each([
  ["file", 25, true],
  ["off", 10, false],
])('with overlap.gate "%s", an edit of line %i is denied: %s', async (gate, n, isDenied) => {
  const { ben } = await afterAnasEdit({ overlap: { gate } });
  const reply = await (await ben.begin("Add tax")).edit(...line(n));
  expect(reply.denied !== undefined).toBe(isDenied);
  expect(reply.notice).toMatch(/Ana/);
});

test("shell edits count on both sides", async () => {
  const { ben } = await afterAnasEdit({}, (hers) => hers.shell("sed -i 's/v10 = 10/v10 = 7/' src/app.js"));
  const his = await ben.begin("Add tax");
  expect((await his.shell("sed -i 's/v20 = 20/v20 = 1/' src/app.js")).denied).toBeUndefined();
  expect((await his.shell("cd src && sed -i 's/v10 = 10/v10 = 1/' app.js")).denied).toMatch(/^Ana/);
});

test("two new files of one name overlap", async () => {
  const { ben } = await afterAnasEdit({}, (hers) => hers.write("src/tax.js", "export const TAX = 0.2;\n"));
  expect((await (await ben.begin("Add tax")).write("src/tax.js", "export const VAT = 20;\n")).denied).toMatch(/^Ana/);
});

describe("no warning for", () => {
  test("a file that either side only read, or one of a similar name", async () => {
    const { ben } = await afterAnasEdit({}, async (hers) => {
      await hers.read("src/app.js");
      await hers.write("src/f1.ts", "a\n");
    });
    const his = await ben.begin("Add tax");
    expect(await his.edit(...line(10))).toMatchObject(QUIET);
    expect(await his.write("src/f1.tsx", "b\n")).toMatchObject(QUIET);
    expect(await his.write("lib/src/f1.ts", "b\n")).toMatchObject(QUIET);
    expect(await his.send("pre", his.call("read", join(ben.repo, "src/f1.ts")))).toMatchObject(QUIET);
  });

  test("my own session, or its subagent", async () => {
    const [ana] = team(["Ana"]);
    const hers = await ana.begin("Round the total", "claude");
    await hers.edit(...line(10, "1"));
    await ana.sync();
    expect(await hers.edit("src/app.js", "v10 = 1", "v10 = 2")).toEqual({});
    const call = hers.call("edit", join(ana.repo, "src/app.js"), "v10 = 2", "v10 = 3");
    expect(await hers.send("pre", { ...call, agent_id: "helper" })).toEqual({});
  });

  test.each([
    ["as it was", () => {}],
    ["and have since rewritten by hand", (ben) => ben.write("src/app.js", LINES.replace("v10 = 10", "total = 4"))],
  ])("work that I have pulled %s", async (_, change) => {
    const { ana, ben } = await afterAnasEdit();
    ana.git("commit", "-qam", "Round");
    ana.git("push", "-q");
    ben.git("pull", "-q");
    change(ben);
    const his = await ben.begin("Add tax");
    expect(his.first).toMatchObject(QUIET);
    expect(await his.edit(...line(11))).toMatchObject(QUIET);
    expect(await findTeamOverlaps(await ben.team())).toEqual([]);
  });

  test("an edit that its thread has undone", async () => {
    const { ben } = await afterAnasEdit({}, async (hers) => {
      await hers.edit(...line(10, "'ana'"));
      await hers.edit("src/app.js", "'ana'", "10");
    });
    expect(await (await ben.begin("Add tax")).edit(...line(10))).toMatchObject(QUIET);
  });

  test("a thread that has been idle for over a day", async () => {
    const { ben } = await afterAnasEdit();
    passTime(25 * HOUR);
    expect(await (await ben.begin("Add tax")).edit(...line(10))).toMatchObject(QUIET);
  });
});

test("a teammate's closed thread still counts until I have its work, and then the notice stops", async () => {
  const { ana, ben, hers, people } = await afterAnasEdit();
  await hers.end();
  await people.sync();
  const his = await ben.begin("Add tax");
  expect((await his.edit(...line(10))).denied).toBeDefined();
  expect((await his.prompt("Wait for her")).notice).toMatch(/Ana/);
  ana.git("commit", "-qam", "Round");
  ana.git("push", "-q");
  ben.git("pull", "-q");
  expect(await his.prompt("Now")).toMatchObject(QUIET);
});

test("in one checkout, my other agent counts at once, and only while it is open", async () => {
  const dev = person();
  const one = await dev.begin("Round the total", "claude");
  await one.edit(...line(10, "1"));
  const again = ["src/app.js", "v10 = 1", "v10 = 2"];
  expect((await (await dev.begin("Two")).edit(...again)).denied).toMatch(/^Dev .*another session in this checkout/);
  await one.end();
  expect(await (await dev.begin("Three")).edit(...again)).toMatchObject(QUIET);
});

test("in another worktree, my other agent counts even after it has ended", async () => {
  const dev = person();
  const cwd = join(dev.home, "other");
  dev.git("worktree", "add", "-q", "-b", "rounding", cwd);
  const one = await dev.begin("Round the total", "claude", { cwd });
  await one.edit(...line(10, "1"));
  await one.end();
  expect((await (await dev.begin("Two")).edit(...line(10))).denied).toMatch(/branch "rounding"/);
});

test("changes made by hand are compared too", async () => {
  const { ben } = await afterAnasEdit();
  expect(await findTeamOverlaps(await ben.team())).toEqual([]);
  expect(await findTeamOverlaps(await ben.team(), ["src/app.js"])).toMatchObject([{ lines: [{ start: 10, end: 10 }] }]);
  ben.write("src/app.js", LINES.replace("v25", "w25"));
  expect(await findTeamOverlaps(await ben.team())).toMatchObject([{ kind: "file", mine: { user: "Ben" } }]);
});

describe("claims", () => {
  const isDenied = async (someone, file) =>
    (await (await someone.begin("Edit")).write(file, "x\n")).denied !== undefined;

  test.each([
    ["src/pay/**", "src/pay/deep/a.js", "src/payroll/a.js"],
    ["src/pay", "src/pay/a.js", "src/pay.js"],
    ["*.sql", "db/one.sql", "db/one.sqlite"],
    ["app/[id]/(shop)/*.{ts,tsx}", "app/[id]/(shop)/page.tsx", "app/i/shop/page.tsx"],
  ])("%s stops a teammate at %s, not at %s, and never its maker", async (glob, inside, outside) => {
    const people = team();
    const [ana, ben] = people;
    await addClaim(await ana.team(), { paths: [glob], note: "Rewriting" });
    await people.sync();
    expect([await isDenied(ben, inside), await isDenied(ben, outside), await isDenied(ana, inside)]).toEqual([
      true,
      false,
      false,
    ]);
  });

  test("both sides' claims survive a sync, and end on release or expiry", async () => {
    const people = team();
    const [ana, ben] = people;
    await addClaim(await ana.team(), { paths: ["a.js", "b.js"], forMs: HOUR });
    await addClaim(await ben.team(), { paths: ["c.js"] });
    await people.sync();
    for (const someone of people)
      expect(readClaims(await someone.team()).map(({ user }) => user)).toEqual(["Ben", "Ana"]);
    expect(await releaseClaims(await ana.team(), ["a.js"])).toEqual(["a.js"]);
    await people.sync();
    expect([await isDenied(ben, "a.js"), await isDenied(ben, "b.js")]).toEqual([false, true]);
    passTime(HOUR);
    expect(await isDenied(ben, "b.js")).toBe(false);
  });

  test.each([
    [{ paths: ["../outside"] }, /not a path inside/],
    [{ paths: ["*a*a*a*a*a*b"] }, /too intricate/],
    [{ paths: ["a"], forMs: 1e12 }, /at most 30 days/],
  ])("%j is refused with its cause", async (request, cause) => {
    await expect(addClaim(await person().team(), request)).rejects.toThrow(cause);
  });
});

test.each([".claude/worktrees/x", "../sibling"])(
  "an edit in the worktree %s counts under its path there",
  async (folder) => {
    const people = team();
    const [ana, ben] = people;
    ana.git("worktree", "add", "-q", "-b", "rounding", folder);
    const [file, ...change] = line(10, "1");
    await (await ana.begin("Round the total", "claude")).edit(`${folder}/${file}`, ...change);
    await people.sync();
    expect(await ben.threads()).toMatchObject([{ files_touched: [file] }]);
    expect((await (await ben.begin("Add tax")).edit(...line(10))).denied).toMatch(/^Ana .* at line 10/);
  },
);

test.each([
  ["rm -rf src", true],
  ["git mv src lib", true],
  ["sed -i 's/v10 = 10/v10 = 1/' src/*.js", true],
  ["sed -i 's/v20 = 20/v20 = 1/' src/*.js", false],
  ["rm -f src/*.log", false],
])("`%s` is denied: %s", async (command, isDenied) => {
  const { ben } = await afterAnasEdit();
  expect((await (await ben.begin("Tidy")).shell(command)).denied !== undefined).toBe(isDenied);
});

test("a teammate who has deleted a folder has edited the files in it", async () => {
  const { ben } = await afterAnasEdit({}, (hers) => hers.shell("sleep 0.05; rm -rf src"));
  expect(await ben.threads()).toMatchObject([{ files_touched: ["src/app.js", "src/cart.js"] }]);
  expect((await (await ben.begin("Add tax")).edit(...line(10))).denied).toMatch(/^Ana/);
});

test("a folder or a glob stands for the files in it", async () => {
  const { ben } = await afterAnasEdit();
  for (const path of ["src", "src/*", ".", "*.js"])
    expect(await findTeamOverlaps(await ben.team(), [path])).toMatchObject([{ file: "src/app.js" }]);
  expect(await findTeamOverlaps(await ben.team(), ["sr", "*.md"])).toEqual([]);
});

test("after the repo has moved, my claim is still mine and my finished work is no overlap", async () => {
  const dev = person();
  const before = await dev.begin("Round");
  await before.edit(...line(10, "1"));
  await before.end();
  await addClaim(await dev.team(), { paths: ["src"] });
  const cwd = `${dev.repo}-moved`;
  renameSync(dev.repo, cwd);
  const after = await dev.begin("Go on", "copilot", { cwd });
  expect(await after.edit("src/app.js", "v10 = 1", "v10 = 2")).toMatchObject(QUIET);
  expect(await releaseClaims(await dev.team(cwd))).toEqual(["src"]);
});
