import { renameSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { attributeFile, authorsOf, parseSpan, toAgentTrace } from "../src/index.ts";
import { land } from "./land.mjs";
import { FILE, makeTeam, spansOf, TAX, withAgentEdit } from "./team.mjs";

test("an uncommitted edit has its thread, person, host, model, prompt, and what failed in the file", async () => {
  const [ana] = (await makeTeam()).people;
  const session = await ana.startSession("claude", "Look at the cart");
  await session.prompt("Add VAT");
  await session.answer("I will add it.");
  await session.write(FILE, ana.read(FILE) + TAX);
  await session.shell("echo 'TypeError: rate is undefined' >&2; exit 1");
  const [range, ...others] = await ana.blame(FILE);
  expect(others).toEqual([]);
  expect(range).toMatchObject({
    start_line: 4,
    end_line: 8,
    thread_id: session.id,
    user: "Ana",
    tool: "claude-code",
    model: "claude-sonnet-4-5",
    prompt: "Add VAT",
    commit: undefined,
    failed_approaches: [{ error: expect.stringContaining("rate is undefined"), files_tried: [FILE] }],
  });
});

test("a line that a person rewrites or pastes elsewhere is not the agent's", async () => {
  const { ana, session } = await withAgentEdit();
  ana.write(FILE, `  return amount * (1 + rate);\n${ana.read(FILE).replace("0.2", "0.19")}`);
  expect(await spansOf(ana)).toEqual([`5-6 ${session.id}`, `8-9 ${session.id}`]);
});

test("a line whose neighbours have both been rewritten is still the agent's", async () => {
  const [ana] = (await makeTeam()).people;
  const session = await ana.startSession("claude");
  await session.write("tax.js", "const VAT = 0.2;\nexport function taxed(net) {\n  return net * VAT;\n}\n");
  ana.write("tax.js", ana.read("tax.js").replace("0.2", "0.19").replace("* VAT", "* (1 + VAT)"));
  expect(await spansOf(ana, "tax.js")).toEqual([`2-2 ${session.id}`, `4-4 ${session.id}`]);
});

test("a lone brace or blank line proves nothing", async () => {
  const [ana] = (await makeTeam()).people;
  const session = await ana.startSession("claude");
  await session.write(FILE, `${ana.read(FILE)}\n}\n`);
  expect(await spansOf(ana)).toEqual([]);
});

test("an agent that restores a person's committed lines has not written them", async () => {
  const [ana] = (await makeTeam()).people;
  const original = ana.read(FILE);
  ana.git("commit", "-q", "--allow-empty", "-m", "Later");
  const session = await ana.startSession("claude");
  await session.write(FILE, "");
  await new Promise((resolve) => setTimeout(resolve, 1100));
  await session.write(FILE, original);
  expect(await spansOf(ana)).toEqual([]);
});

test("a commit that a server dated a little too early is credited on strong evidence only", async () => {
  const { ana, session } = await withAgentEdit();
  await session.write("src/check.js", "if (!result) {\n  return null;\n}\n");
  const date = new Date(Date.now() - 120_000).toISOString();
  Object.assign(ana.env, {
    GIT_COMMITTER_NAME: "Server",
    GIT_COMMITTER_EMAIL: "server@example.com",
    GIT_COMMITTER_DATE: date,
  });
  ana.git("add", "-A");
  ana.git("commit", "-qm", "Squashed", "--date", date);
  expect(await spansOf(ana)).toEqual([`4-8 ${session.id}`]);
  expect(await spansOf(ana, "src/check.js")).toEqual([]);
});

test("with two sessions in one repo, each line goes to the right one", async () => {
  const { ana, session } = await withAgentEdit();
  const second = await ana.startSession("copilot");
  while ((await second.edit(FILE, "  const rate = 0.2;", "  const rate = rateOf(country);")).denied);
  const expected = [`4-5 ${session.id}`, `6-6 ${second.id}`, `7-8 ${session.id}`];
  expect(await spansOf(ana)).toEqual(expected);
  ana.git("commit", "-qam", "Both");
  await ana.sync();
  expect(await spansOf(ana)).toEqual(expected);
});

test("a command that writes, commits and goes on running is credited", async () => {
  const [ana] = (await makeTeam()).people;
  const session = await ana.startSession("claude");
  await session.shell(`echo 'export const VAT = 0.2;' >> ${FILE} && git commit -qam VAT && sleep 2`);
  expect(await spansOf(ana)).toEqual([`4-4 ${session.id}`]);
});

test.each(["squash", "rebase", "cherry-pick"])(
  "after an amend, a rename and a %s, a teammate's clone gives the lines and the prompt",
  async (landing) => {
    const { ana, ben, server, session } = await withAgentEdit();
    ben.write("README.md", "# The shop\n");
    ben.git("commit", "-qam", "Meanwhile");
    ben.git("push", "-q");
    ana.git("checkout", "-qb", "tax");
    ana.git("commit", "-qam", "Tax");
    ana.git("mv", FILE, "src/basket.js");
    ana.git("commit", "-q", "--amend", "-m", "Tax, in the basket");
    await ana.sync();
    land(landing, ana, server, "tax");
    ben.git("pull", "-q");
    await ben.sync();
    expect(await ben.blame("src/basket.js")).toMatchObject([
      { start_line: 4, end_line: 8, thread_id: session.id, user: "Ana", prompt: "Add VAT" },
    ]);
  },
);

test("a file that was moved without telling git keeps its authors", async () => {
  const { ana, session } = await withAgentEdit();
  ana.git("commit", "-qam", "Tax");
  renameSync(join(ana.repo, FILE), join(ana.repo, "basket.js"));
  expect(await spansOf(ana, "basket.js")).toEqual([`4-8 ${session.id}`]);
});

test.each(['a "b" c.js', "-rf.js", "größe 日本.js", ":(glob)*.js"])("a file may be named %s", async (name) => {
  const [ana] = (await makeTeam()).people;
  const session = await ana.startSession("claude");
  await session.write(name, TAX);
  expect(await spansOf(ana, name)).toEqual([`1-5 ${session.id}`]);
  ana.git("add", "-A");
  ana.git("commit", "-qm", "Odd");
  await ana.sync();
  expect(JSON.parse(ana.git("notes", "--ref=tracenote", "show")).path).toBe(name);
  expect(await spansOf(ana, name)).toEqual([`1-5 ${session.id}`]);
});

test.each([
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["a byte-order mark", (text) => `\ufeff${text}`],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["no last line break", (text) => text.trimEnd()],
])("a copy saved with %s has the same authors", async (_, save) => {
  const { ana, session } = await withAgentEdit();
  ana.write(FILE, save(ana.read(FILE)));
  expect(await spansOf(ana)).toEqual([`4-8 ${session.id}`]);
  expect((await attributeFile(ana.team(), FILE)).lineCount).toBe(8);
});

test("a repo with no commit, and a shallow clone, are attributed", async () => {
  const { ana, ben, session } = await withAgentEdit();
  ana.git("commit", "-qam", "Tax");
  ana.git("push", "-q");
  await ana.sync();
  ben.git("pull", "-q");
  ben.git("fetch", "-q", "--depth=1");
  await ben.sync();
  expect(await spansOf(ben)).toEqual([`4-8 ${session.id}`]);
  ana.git("checkout", "-q", "--orphan", "fresh");
  expect(await spansOf(ana)).toEqual([`4-8 ${session.id}`]);
});

test("lines and a commit can be chosen", async () => {
  const { ana } = await withAgentEdit();
  const rangesOf = async (options) => (await attributeFile(ana.team(), FILE, options)).ranges;
  expect(await rangesOf({ lines: parseSpan("2-5") })).toMatchObject([{ start_line: 4, end_line: 5 }]);
  expect(await rangesOf({ lines: parseSpan("7-") })).toMatchObject([{ start_line: 7, end_line: 8 }]);
  expect(await rangesOf({ rev: "HEAD" })).toEqual([]);
});

test("bad input is named", async () => {
  const [ana] = (await makeTeam()).people;
  ana.write("logo.png", Buffer.from([0x89, 0x50, 0, 0, 1, 0, 0, 0]));
  ana.write("huge.txt", Buffer.alloc(17 << 20, "a"));
  for (const [file, options, message] of [
    ["missing.js", {}, "missing.js does not exist."],
    ["src", {}, "src is a folder"],
    ["../outside", {}, "is not in the repo"],
    ["logo.png", {}, "binary"],
    ["huge.txt", {}, "over 16 MB"],
    [FILE, { lines: { start: 4, end: 9 } }, "has only 3 lines"],
    [FILE, { rev: "--all" }, '"--all" is not a commit'],
    ["logo.png", { rev: "HEAD" }, "is not in commit"],
    ["src", { rev: "HEAD" }, "src is a folder"],
  ])
    await expect(attributeFile(ana.team(), file, options)).rejects.toThrow(message);
  for (const text of ["0-3", "5-2", "a", "", "-4"]) expect(() => parseSpan(text)).toThrow("is not a range of lines");
});

test("an Agent Trace record names a revision only if the file is the same there", async () => {
  const { ana, session } = await withAgentEdit();
  expect(await (await attributeFile(ana.team(), FILE)).revision()).toBeUndefined();
  ana.git("commit", "-qam", "Tax");
  const attribution = await attributeFile(ana.team(), FILE);
  expect(toAgentTrace(attribution, { revision: await attribution.revision(), version: "1.2.3" })).toMatchObject({
    version: "0.1.0",
    id: expect.stringMatching(/^[0-9a-f-]{36}$/),
    vcs: { type: "git", revision: ana.git("rev-parse", "HEAD") },
    tool: { name: "tracenote", version: "1.2.3" },
    files: [
      {
        path: FILE,
        conversations: [
          {
            url: `tracenote://thread/${session.id}`,
            contributor: { type: "ai", model_id: "anthropic/claude-sonnet-4-5" },
            ranges: [{ start_line: 4, end_line: 8 }],
          },
        ],
      },
    ],
  });
});

describe("on first touching a file", () => {
  test("a teammate's agent is told who wrote which lines, with no git to run", async () => {
    const { ana, ben, session } = await withAgentEdit();
    await session.end();
    ana.git("commit", "-qam", "Tax");
    ana.git("push", "-q");
    await ana.sync();
    ben.git("pull", "-q");
    await ben.sync();
    const reader = await ben.startSession("claude", "Hello");
    const { PATH } = process.env;
    process.env.PATH = ben.env.PATH = "";
    const { context } = await reader.read(FILE).finally(() => (process.env.PATH = PATH));
    expect(context).toContain("wrote lines 4-8");
    expect(context).toContain("Add VAT");
  });

  test("line numbers are not given for a file that has changed since it was blamed", async () => {
    const { ana, session } = await withAgentEdit();
    const authors = () => authorsOf(ana.team().dir, ana.repo, FILE);
    await ana.sync();
    expect(authors()).toEqual([{ thread_id: session.id, lines: "4-8" }]);
    ana.write(FILE, `// Prices.\n${ana.read(FILE)}`);
    expect(authors()).toEqual([]);
    await ana.sync();
    expect(authors()).toEqual([{ thread_id: session.id, lines: "5-9" }]);
  });
});
