// Installs packages outside the checkout, as a user would, for the end-to-end tests and the benchmarks.
// An install is described by a JSON file: { "dependencies": { pinned versions }, "packed": ["tracenote", …] }.
// "packed" names tarballs in .pack/; the Tracenote packages that they depend on come along.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

export const checkout = fileURLToPath(new URL("..", import.meta.url));
export const cacheDir = process.env.E2E_CACHE ?? join(homedir(), ".cache", "tracenote-dev");

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const digest = (parts) =>
  parts
    .reduce((hash, part) => hash.update(part), createHash("sha256"))
    .digest("hex")
    .slice(0, 12);

/** The tarballs of these workspace packages and of all that they need, by package name. */
export function tarballs(names) {
  const folders = [...readdirSync(join(checkout, "packages")).map((name) => `packages/${name}`), "apps/cli"];
  const manifests = folders
    .map((folder) => join(checkout, folder, "package.json"))
    .filter(existsSync)
    .map(readJson);
  const found = {};
  const add = (name) => {
    const manifest = manifests.find((candidate) => candidate.name === name);
    if (!manifest || found[name]) return;
    found[name] = join(checkout, ".pack", `${name.replace("@", "").replace("/", "-")}-${manifest.version}.tgz`);
    Object.keys(manifest.dependencies ?? {}).forEach(add);
  };
  names.forEach(add);
  return found;
}

/** Gives the folder that holds the install's node_modules. One that is up to date is reused. */
export function installOutside(file) {
  const { dependencies = {}, packed = [] } = readJson(file);
  const ours = Object.entries(tarballs(packed));
  const wanted = JSON.stringify(dependencies);
  const dir = join(cacheDir, `${basename(file, ".json")}-${digest([wanted, ours.length ? checkout : ""])}`);
  const stampFile = join(dir, "installed");
  const stamp = digest([wanted, ...ours.map(([, path]) => readFileSync(path))]);
  if (existsSync(stampFile) && readFileSync(stampFile, "utf8") === stamp) return dir;

  console.error(`Installing ${basename(file, ".json")}…`);
  mkdirSync(dir, { recursive: true });
  const stale = [
    "installed",
    "package-lock.json",
    "node_modules/.package-lock.json",
    "node_modules/@tracenote",
    "node_modules/tracenote",
  ];
  for (const path of stale) rmSync(join(dir, path), { recursive: true, force: true });
  const all = { ...dependencies, ...Object.fromEntries(ours.map(([name, path]) => [name, `file:${path}`])) };
  writeFileSync(join(dir, "package.json"), JSON.stringify({ private: true, dependencies: all }, null, 2));
  const flags = ["--prefix", dir, "--prefer-offline", "--no-audit", "--no-fund", "--loglevel=error"];
  execFileSync("npm", ["install", ...flags], { cwd: dir, stdio: ["ignore", "ignore", "inherit"] });
  writeFileSync(stampFile, stamp);
  return dir;
}
