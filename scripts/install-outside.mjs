// Installs packages outside the checkout, as a user would, for the end-to-end tests and the benchmarks.
// An install is described by a JSON file: { "dependencies": { pinned versions }, "packed": ["tracenote", …] }.
// "packed" names tarballs in .pack/; the Tracenote packages that they depend on come along.
// { "git": true } is a global install of the whole repo from a git URL.
// { "readme": "npm install --global ./" } runs the README's command that begins so, beside any "dependencies".
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

export const checkout = fileURLToPath(new URL("..", import.meta.url));
export const cacheDir = process.env.E2E_CACHE ?? join(homedir(), ".cache", "tracenote-dev");

const NPM_FLAGS = ["--prefer-offline", "--no-audit", "--no-fund", "--loglevel=error"];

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
  const { dependencies = {}, packed = [], git, readme } = readJson(file);
  if (readme)
    return installAsInReadme(join(cacheDir, `${basename(file, ".json")}-${digest([checkout])}`), readme, dependencies);
  if (git) return installFromGit(join(cacheDir, `${basename(file, ".json")}-${digest([checkout])}`));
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
  npmInstall(dir);
  writeFileSync(stampFile, stamp);
  return dir;
}

/** Installs a commit of the work tree as it stands, made in a repo of its own. The program lands in `bin`. */
function installFromGit(dir) {
  const repo = join(dir, "source.git");
  const settings = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgSign=false"];
  const git = (...args) =>
    execFileSync("git", [...settings, "--git-dir", repo, ...args], { cwd: checkout, encoding: "utf8" }).trim();
  mkdirSync(repo, { recursive: true });
  git("init", "-q", "--bare");
  git("--work-tree", checkout, "add", "-A");
  const tree = git("write-tree");
  const stampFile = join(dir, "installed");
  if (existsSync(stampFile) && readFileSync(stampFile, "utf8") === tree) return dir;

  console.error("Installing from a git URL…");
  for (const path of ["installed", "bin", "lib"]) rmSync(join(dir, path), { recursive: true, force: true });
  git("update-ref", "HEAD", git("commit-tree", tree, "-m", "Snapshot"));
  npmInstall(dir, "--global", "--install-links", `git+${pathToFileURL(repo)}`);
  writeFileSync(stampFile, tree);
  return dir;
}

function installAsInReadme(dir, start, dependencies) {
  const lines = readFileSync(join(checkout, "README.md"), "utf8").split("\n");
  const command = lines.find((line) => line.startsWith(start));
  if (!command) throw new Error(`No command in the README begins with "${start}".`);
  console.error(command);
  rmSync(dir, { recursive: true, force: true });
  mkdirSync(dir, { recursive: true });
  writeFileSync(join(dir, "package.json"), JSON.stringify({ private: true, dependencies }));
  const env = { ...process.env, CHECKOUT: checkout };
  const script = `${command.replace(/(?:\.|path\/to)\/\.pack/, '"$CHECKOUT"/.pack')} --prefix . ${NPM_FLAGS.join(" ")}`;
  execFileSync("bash", ["-c", script], { cwd: dir, env, stdio: ["ignore", "ignore", "inherit"] });
  return dir;
}

function npmInstall(dir, ...args) {
  execFileSync("npm", ["install", "--prefix", dir, ...NPM_FLAGS, ...args], {
    cwd: dir,
    stdio: ["ignore", "ignore", "inherit"],
  });
}
