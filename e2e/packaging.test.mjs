// What would be published: each tarball, the API reference, and the versioning.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkout } from "../scripts/install-outside.mjs";
import { runAsync, scratchDir, writeFile } from "../scripts/scratch/person.mjs";
import { installed } from "./harness/installed.mjs";

const run = (folder, program, args, cwd = checkout) =>
  runAsync([join(folder, "node_modules/.bin", program), ...args], { cwd, env: { ...process.env, NO_COLOR: "1" } });
const libraries = readdirSync(join(checkout, "packages")).filter((name) =>
  existsSync(join(checkout, "packages", name, "package.json")),
);

describe.each(readdirSync(join(checkout, ".pack")))("%s", (name) => {
  const tarball = join(checkout, ".pack", name);

  test("has a README and the licence, and publint finds nothing", async () => {
    const files = execFileSync("tar", ["-tf", tarball], { encoding: "utf8" }).split("\n");
    expect(files).toEqual(expect.arrayContaining(["package/README.md", "package/LICENSE"]));
    expect(await run(installed("package-checks"), "publint", ["run", "--strict", tarball])).toMatchObject({
      status: 0,
    });
  });

  // The CLI has nothing to import.
  test.skipIf(/^tracenote-\d/.test(name))("has types that resolve from ESM, CommonJS and a bundler", async () => {
    const result = await run(installed("package-checks"), "attw", [tarball, "--no-definitely-typed"]);
    expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining("No problems found") });
  });
});

test("typedoc builds a reference of every library", async () => {
  const out = scratchDir();
  expect(await run(checkout, "typedoc", ["--out", out, "--treatWarningsAsErrors"])).toMatchObject({ status: 0 });
  expect(readdirSync(join(out, "modules")).sort()).toEqual(libraries.map((name) => `_tracenote_${name}.html`).sort());
});

test("a changeset bumps one package alone", async () => {
  const copy = scratchDir();
  const manifests = ["apps/cli", "apps/viewer", ...libraries.map((name) => `packages/${name}`)].map(
    (folder) => `${folder}/package.json`,
  );
  for (const path of ["package.json", "pnpm-workspace.yaml", ".changeset/config.json", ...manifests])
    cpSync(join(checkout, path), join(copy, path));
  symlinkSync(join(checkout, "node_modules"), join(copy, "node_modules"));
  writeFile(join(copy, ".changeset/one.md"), '---\n"@tracenote/provider-openai": patch\n---\n\nMend a count.\n');
  execFileSync("git", ["init", "-q"], { cwd: copy });

  expect(await run(checkout, "changeset", ["version"], copy)).toMatchObject({ status: 0 });
  const version = (root, path) => JSON.parse(readFileSync(join(root, path), "utf8")).version;
  expect(manifests.filter((path) => version(copy, path) !== version(checkout, path))).toEqual([
    "packages/provider-openai/package.json",
  ]);
});
