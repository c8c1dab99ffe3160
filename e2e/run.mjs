// `npm run test:real [-- file filters]`: makes the installs that the tests name, then runs the tests with no network.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { cacheDir, checkout, installOutside } from "../scripts/install-outside.mjs";
import { runOffline } from "../scripts/offline.mjs";

if (process.platform !== "linux") {
  console.error("These tests need Linux: they keep the agents offline in a network namespace.");
  process.exit(1);
}

const args = process.argv.slice(2);
const folder = join(checkout, "e2e");
const filters = args.filter((arg, i) => !arg.startsWith("-") && args[i - 1] !== "-t");
const chosen = (file) =>
  file.endsWith(".test.mjs") && (!filters.length || filters.some((part) => `e2e/${file}`.includes(part)));

const sources = new Map();
function readWithImports(path) {
  if (sources.has(path) || !path.startsWith(folder) || !existsSync(path)) return;
  sources.set(path, readFileSync(path, "utf8"));
  for (const [, relative] of sources.get(path).matchAll(/ from "(\.[^"]+)"/g))
    readWithImports(join(dirname(path), relative));
}
for (const file of readdirSync(folder, { recursive: true }).filter(chosen)) readWithImports(join(folder, file));
const source = [...sources.values()].join("\n");
const installs = readdirSync(join(folder, "installs"))
  .map((file) => file.replace(/\.json$/, ""))
  .filter((name) => source.includes(`installed("${name}")`))
  .map((name) => [name, installOutside(join(folder, "installs", `${name}.json`))]);

const vitest = [
  process.execPath,
  "node_modules/vitest/vitest.mjs",
  "run",
  "--config",
  "e2e/vitest.config.mjs",
  ...args,
];
const env = { E2E_CACHE: cacheDir, E2E_INSTALLS: JSON.stringify(Object.fromEntries(installs)) };
process.exit(runOffline(vitest, { cwd: checkout, env }));
