import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { placeOf } from "../src/index.js";
import { globCovering } from "../src/paths/match-glob.js";
import { readGlob } from "../src/paths/read-glob.js";
import { guarded } from "./guarded.mjs";

const edit = (...paths) => ({ kind: "edit", paths });
const read = (...paths) => ({ kind: "read", paths });
const diff = (file) => `--- a/${file}\n+++ b/${file}\n@@ -1 +1 @@\n-a\n+b\n`;

describe("protect", () => {
  const protect = ["deploy/**", "*.pem", { pattern: ".env*", deny_read: true }, "!.env.example", "~/.aws"];
  const dev = guarded({ policy: { protect } });
  for (const file of ["deploy/prod.yml", "deploy/deep/x", ".env", ".env.example"]) dev.write(file, "a\n");
  dev.write("bad.diff", diff("deploy/prod.yml"));
  dev.write("good.diff", diff("src/cart.js"));
  const link = (to, from) => symlinkSync(to, join(dev.repo, from));
  link("../deploy", "src/ship");
  link("../deploy/deep", "src/deep");
  link("../.env", "src/settings");
  link("deploy/not-yet.yml", "dangling");
  link("loop", "loop");

  test.each([
    [edit("deploy/prod.yml"), "deploy/**"],
    [edit("src/../deploy/new/file.yml"), "deploy/**"],
    [edit("../shop/deploy/prod.yml"), "deploy/**"],
    [edit("deploy\\prod.yml"), "deploy/**"],
    [edit("src\\..\\deploy\\prod.yml"), "deploy/**"],
    [edit("src/ship/prod.yml"), "deploy/**"],
    [edit("src/ship/new/new.yml"), "deploy/**"],
    [edit("src/deep/../prod.yml"), "deploy/**"],
    [edit("dangling"), "deploy/**"],
    [edit("src/cart.js", "certs/a/key.pem"), "*.pem"],
    [edit("~/.aws/config"), "~/.aws"],
    [read("src/settings"), ".env*"],
    [read("api/.env.local"), ".env*"],
    [{ kind: "search", args: { pattern: "KEY", paths: [".env"] } }, ".env*"],
    [{ kind: "other", name: "mcp__files__write_file", args: { path: "deploy/prod.yml" } }, "deploy/**"],
    [{ kind: "shell", command: "rm prod.yml", directory: "deploy" }, "deploy/**"],
    ["echo a >> deploy/prod.yml", "deploy/**"],
    ["cd deploy && sed -i s/a/b/ prod.yml", "deploy/**"],
    ["cp README.md deploy", "deploy/**"],
    ["mv deploy old", "deploy/**"],
    ["rm -r dep*", "deploy/**"],
    ["rm -r .", "deploy/**"],
    ['tee "$HOME/.aws/config"', "~/.aws"],
    ["git apply bad.diff", "deploy/**"],
    ["cd src && git -C .. apply --3way bad.diff", "deploy/**"],
    ["patch -p1 < bad.diff", "deploy/**"],
    ["cat bad.diff | git apply -", "deploy/**"],
    ["patch deploy/prod.yml good.diff", "deploy/**"],
    [`git apply <<'END'\n${diff("deploy/prod.yml")}END`, "deploy/**"],
    ["apply_patch <<'END'\n*** Begin Patch\n*** Delete File: deploy/prod.yml\n*** End Patch\nEND", "deploy/**"],
    ["cat .env", ".env*"],
    ["grep KEY .e*", ".env*"],
    ["echo $(source .env)", ".env*"],
  ])("%j is stopped by %j", (request, pattern) => {
    expect(dev.ruleFor(request)).toBe(`policy.protect "${pattern}"`);
  });

  test.each([
    [edit("src/cart.js")],
    [edit("src/deploy/notes.md")],
    [edit("deploy/../README.md")],
    [edit("deployment.md")],
    [edit(".env.example")],
    [edit("loop")],
    [read("deploy/prod.yml")],
    [read(".env.example")],
    [{ kind: "other", name: "mcp__files__read_file", args: { path: "deploy/prod.yml" } }],
    ["cat deploy/prod.yml > copy.yml"],
    ["echo .env >> .gitignore"],
    ["rm dangling"],
    ["git apply good.diff missing.diff"],
    ["git apply --check bad.diff"],
  ])("%j passes", (request) => {
    expect(dev.ruleFor(request)).toBeUndefined();
  });

  test("a relative path is read from the agent's folder", () => {
    expect(dev.ruleFor(edit("prod.yml"), join(dev.repo, "deploy"))).toContain("deploy/**");
    expect(dev.ruleFor(edit("deploy/prod.yml"), join(dev.repo, "src"))).toBeUndefined();
  });

  test("on a Windows drive, case does not matter", () => {
    const place = placeOf("C:\\Shop", "C:\\Shop", {});
    expect(globCovering([readGlob("deploy\\*.yml")], "Deploy/PROD.YML", place)).toBeDefined();
  });

  test.each([
    "*** Update File: src/cart.js\n@@\n-a\n+b\n*** Add File: deploy/new.yml\n+a",
    "*** Update File: src/cart.js\n*** Move to: deploy/cart.js",
    "*** Update File: deploy/prod.yml\n*** Move to: prod.yml",
    "*** Delete File: deploy\\prod.yml",
  ])("a patch tool is stopped by any file of %j", async (body) => {
    const toolArgs = `*** Begin Patch\n${body}\n*** End Patch`;
    const { denied } = await dev.session("copilot").send("pre", { toolName: "apply_patch", toolArgs });
    expect(denied).toContain('policy.protect "deploy/**"');
  });
});

describe("edit_only", () => {
  const dev = guarded({ policy: { edit_only: ["src/**", "!src/generated", "*.md", "~/notes"] } });
  symlinkSync("..", join(dev.repo, "src/up"));

  test.each([
    [edit("src/new/file.js"), true],
    [edit("docs/guide.md"), true],
    [edit("~/notes/plan.txt"), true],
    [read("package.json"), true],
    ["npm test 2>&1 > /dev/null", true],
    ['echo a > "$OUT"', true],
    [edit("package.json"), false],
    [edit("src/../package.json"), false],
    [edit("src/up/package.json"), false],
    [edit("src/generated/api.js"), false],
    [edit("src-old/a.js"), false],
    [edit("../elsewhere/README.md"), false],
    [edit("src/a.js", "b.js"), false],
    ["echo a > package.json", false],
    ["mv src/cart.js lib/", false],
    ['echo a > "lib/$NAME"', false],
  ])("%j is allowed: %s", (request, isAllowed) => {
    expect(dev.ruleFor(request)).toBe(isAllowed ? undefined : "policy.edit_only");
  });
});

test("a glob covers the files that git would ignore with it", () => {
  const dev = guarded({});
  const folders = ["", "a/", "b/", "a/b/", "b/a/", "a/x/b/", ".hid/", "(shop)/"];
  const files = folders.flatMap((folder) => ["f.js", ".f", "g.ts", "é f+.js"].map((name) => folder + name));
  const globs =
    "a /a a/ a/b a/* a/** a/*.js **/b **/a/b a/**/b a/**/*.ts *.js /*.js .* ?.ts [fg].* [!f].* (shop) *+.js";
  for (const glob of globs.split(" ")) {
    dev.write(".gitignore", `${glob}\n`);
    const options = { cwd: dev.repo, env: dev.env, input: files.join("\0"), encoding: "utf8" };
    const ignored = spawnSync("git", ["check-ignore", "-z", "--stdin"], options).stdout.split("\0").slice(0, -1);
    const covered = files.filter((file) => globCovering([readGlob(glob)], file, placeOf(dev.repo, dev.repo, {})));
    expect(ignored).not.toEqual([]);
    expect(covered, glob).toEqual(ignored);
  }
});

test("whatever the rules and the rest of the line, a denied command at its start is denied", () => {
  const pieces = [
    ..."\"'`\\(){}[]!?*;&|<>$\n\0 /.~-a",
    "..",
    "**",
    "rm -r ",
    "git apply ",
    "patch ",
    "psql -c ",
    "cd ",
  ];
  const soup = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 20 }).map((parts) => parts.join(""));
  const dev = guarded({});
  fc.assert(
    fc.property(soup, soup, fc.array(soup, { minLength: 5 }), (glob, pattern, lines) => {
      const paths = { protect: [{ pattern: glob, deny_read: true }], edit_only: [glob] };
      const policy = { deny_commands: ["npm publish", pattern], presets: ["destructive"], ...paths };
      dev.write(".tracenote/config.json", { policy });
      for (const line of lines) expect(dev.ruleFor(`npm publish\n${line}`)).toContain('"npm publish"');
    }),
    { seed: 6, numRuns: 200 },
  );
});
