// Builds the library in the current folder as ESM and CommonJS, each with its own type declarations.
// Entry points are the "tracenote-source" conditions in its package.json "exports".
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const entryPoints = Object.values(manifest.exports).flatMap((entry) => entry["tracenote-source"] ?? []);
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");

rmSync("dist", { recursive: true, force: true });
// `npm run typecheck` does the checking, once, for all packages.
const declarations = [
  "--declaration",
  "--emitDeclarationOnly",
  "--noCheck",
  "--rootDir",
  "src",
  "--outDir",
  "dist/esm",
];
execFileSync(process.execPath, [tsc, "-p", ".", ...declarations], { stdio: "inherit" });
cpSync("dist/esm", "dist/cjs", { recursive: true });
writeFileSync("dist/cjs/package.json", '{ "type": "commonjs" }\n');

const shared = { entryPoints, outbase: "src", bundle: true, packages: "external", platform: "node", target: "node20" };
await build({ ...shared, format: "esm", outdir: "dist/esm", splitting: true });
await build({ ...shared, format: "cjs", outdir: "dist/cjs" });
