import { chmodSync, existsSync, lstatSync, mkdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makePerson, writeFile } from "../../../scripts/scratch/person.mjs";

const SETTINGS = ".claude/settings.json";
const mine = {
  permissions: { deny: ["Read(.env)"] },
  hooks: { PreToolUse: [{ matcher: "Bash", hooks: [{ type: "command", command: "./check.sh" }] }] },
};

test("init keeps the user's settings and hooks, is idempotent, and uninstall gives the repo back as it was", () => {
  const dev = makePerson();
  dev.write(SETTINGS, `${JSON.stringify(mine, null, "\t")}\n`.replaceAll("\n", "\r\n"));
  dev.write("CLAUDE.md", "# Notes\n");
  dev.git("add", ".");
  dev.git("commit", "-qm", "Settings");

  expect(dev.tracenote("init")).toMatch(/created +.github\/hooks\/tracenote.json\nupdated +.claude\/settings.json/);
  const settings = JSON.parse(dev.read(SETTINGS));
  expect(settings.permissions).toEqual(mine.permissions);
  expect(settings.hooks.PreToolUse).toEqual([
    mine.hooks.PreToolUse[0],
    { hooks: [expect.objectContaining({ command: expect.stringContaining("hook claude PreToolUse") })] },
  ]);
  expect(dev.read(SETTINGS)).not.toMatch(/[^\r]\n|\n /);
  const copilot = JSON.parse(dev.read(".github/hooks/tracenote.json"));
  expect(copilot.hooks.preToolUse).toMatchObject([
    {
      bash: expect.stringContaining("hook copilot preToolUse"),
      powershell: expect.stringContaining("hook copilot preToolUse"),
    },
  ]);
  expect(JSON.stringify([copilot, settings])).not.toMatch(new RegExp(`${dev.home}|npx|${process.cwd()}`));

  expect(dev.tracenote("init")).not.toMatch(/created|updated/);
  dev.tracenote("uninstall");
  expect(dev.git("status", "--porcelain")).toBe("");
  expect(existsSync(join(dev.repo, ".github"))).toBe(false);
});

test("init replaces an older hook of ours, even inside the user's own group", () => {
  const dev = makePerson();
  const theirs = { type: "command", command: "tracenote list > log" };
  dev.write(SETTINGS, {
    hooks: { Stop: [{ hooks: [{ type: "command", command: "tracenote hook claude Stop" }, theirs] }] },
  });
  expect(dev.run(["doctor"]).stdout).toMatch(/from another version.\n +Run `tracenote init --hosts claude`/);
  dev.tracenote("init", "--hosts", "claude");
  expect(JSON.parse(dev.read(SETTINGS)).hooks.Stop).toMatchObject([{ hooks: [theirs] }, { hooks: [{ timeout: 10 }] }]);
  expect(existsSync(join(dev.repo, ".github/hooks"))).toBe(false);
});

test.each([
  ['{\n  "model": "opus"\n  "hooks": {}\n}', /settings.json:3 +This is not valid JSON: a comma is missing/],
  ["[]", /must be a JSON object/],
  ['{ "hooks": { "Stop": "x" } }', /"hooks.Stop" must be a list/],
  [Buffer.from('{ "note": "caf\xe9" }', "latin1"), /not in UTF-8/],
])("a settings file that cannot be used is left alone, with the cause (%#)", (content, cause) => {
  const dev = makePerson();
  dev.write(SETTINGS, content);
  const { status, stderr, stdout } = dev.run(["init"]);
  expect([status, readFileSync(join(dev.repo, SETTINGS))]).toEqual([1, Buffer.from(content)]);
  expect(stderr).toMatch(cause);
  expect(stdout).toMatch(/created +.github\/hooks/);
});

test("settings in UTF-16 with comments, behind a link, keep their comments, link and mode", () => {
  const dev = makePerson();
  const real = join(dev.home, "dotfiles/claude.json");
  writeFile(real, Buffer.from('\ufeff{\n  // Mine\n  "model": "opus",\n}\n', "utf16le"));
  chmodSync(real, 0o640);
  mkdirSync(join(dev.home, ".claude"));
  symlinkSync(real, join(dev.home, SETTINGS));
  dev.tracenote("init", "--user");
  expect(readFileSync(real, "utf8")).toMatch(/^\{\n {2}\/\/ Mine\n {2}"model": "opus",\n {2}"hooks"/);
  expect([lstatSync(join(dev.home, SETTINGS)).isSymbolicLink(), statSync(real).mode & 0o777]).toEqual([true, 0o640]);
  // They run in untrusted folders too.
  expect(readFileSync(join(dev.home, ".copilot/hooks/tracenote.json"), "utf8")).not.toContain("node_modules");
  expect(dev.git("status", "--porcelain")).toBe("");
  dev.tracenote("uninstall", "--user");
  expect(readFileSync(real, "utf8")).toMatch(/^\{\n {2}\/\/ Mine\n {2}"model": "opus",?\n\}\n$/);
});

test("init names a wrong host, or a folder that is no repo", () => {
  const dev = makePerson();
  expect(dev.run(["init", "--hosts", "cursor"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"cursor" is not a host; use copilot, claude'),
  });
  expect(dev.run(["init"], { cwd: dev.home })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("is not in a git repo"),
  });
});

test("doctor tells what is missing, and how to mend it", async () => {
  const dev = makePerson();
  expect(dev.run(["doctor"])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/No hooks are installed.*\n.*tracenote init/),
  });
  dev.tracenote("init");
  expect(dev.tracenote("doctor")).toMatch(
    /does not trust this folder.*\n.*--trust-folder[\s\S]*No hook event has been seen/,
  );

  writeFile(join(dev.home, ".copilot/config.json"), `// Managed\n{ "trustedFolders": [${JSON.stringify(dev.home)}] }`);
  await dev.hook("copilot", "userPromptSubmitted", { sessionId: "s", prompt: "Hi" });
  await dev.hook("copilot", "preToolUse", "{");
  expect(dev.tracenote("doctor")).toMatch(
    /CLI trusts this folder[\s\S]*Last event: hook copilot userPromptSubmitted[\s\S]*not valid JSON/,
  );

  dev.write(".tracenote/config.json", { endpoint: "https://elsewhere.example" });
  expect(dev.run(["doctor"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('config.json:2 "endpoint" is not a setting of this file'),
  });
});
