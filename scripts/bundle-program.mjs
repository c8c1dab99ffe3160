// Bundles a command-line program from workspace source, for the package in the current folder.
// Its source folder has three entries: hook.ts, check.ts (config validation) and main.ts (all other commands).
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const shared = {
  bundle: true,
  platform: "node",
  target: "node20",
  conditions: ["tracenote-source"],
  mainFields: ["module", "main"],
};
const START_HOOK = fileURLToPath(new URL("../packages/connector/src/program/start-hook.ts", import.meta.url));
/** Each of these takes longer to load than a hook has for all its work. */
const TOO_SLOW_FOR_A_HOOK = /node_modules\/(?:zod|ky|commander|jsonc-parser|libsql)\//;
const SLOW_BUILT_INS = /^node:(?:crypto|http|https|net|stream|zlib|worker_threads|fs\/promises)$/;

const hash = (path) => createHash("sha256").update(readFileSync(path)).digest("hex").slice(0, 12);

export async function bundleProgram({ source, external = [] }) {
  const script = { ...shared, format: "cjs", minify: true, supported: { "dynamic-import": false }, metafile: true };
  await build({ ...script, entryPoints: [`${source}/check.ts`], outfile: "dist/check.cjs" });
  const define = {
    VERSION: JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version),
    CHECKER_VERSION: JSON.stringify(hash("dist/check.cjs")),
  };

  const { metafile } = await build({ ...script, define, entryPoints: [`${source}/hook.ts`], outfile: "dist/hook.cjs" });
  const { inputs, imports } = metafile.outputs["dist/hook.cjs"];
  const slow =
    Object.keys(inputs).find((path) => inputs[path].bytesInOutput > 0 && TOO_SLOW_FOR_A_HOOK.test(path)) ??
    imports.find(({ path }) => SLOW_BUILT_INS.test(path))?.path;
  if (slow) throw new Error(`The hook's bundle takes in ${slow}, which is too slow to load on every event.`);
  await build({
    ...script,
    define: { HOOK_HASH: JSON.stringify(hash("dist/hook.cjs")) },
    entryPoints: [START_HOOK],
    outfile: "dist/start-hook.cjs",
  });

  // ESM in chunks, so that a command loads only the code that it imports. Bundled CommonJS still calls `require`.
  const banner = { js: 'import { createRequire as __cr } from "node:module"; const require = __cr(import.meta.url);' };
  const commands = await build({
    ...shared,
    metafile: true,
    define,
    external,
    banner,
    entryPoints: [`${source}/main.ts`],
    outdir: "dist/cli",
    format: "esm",
    splitting: true,
  });
  writeFileSync("dist/third-party-notices.txt", noticesFor({ ...inputs, ...commands.metafile.inputs }));
}

/** The licences of the packages whose code is in a bundle. */
function noticesFor(inputs) {
  const folders = new Set(
    Object.keys(inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []),
  );
  const notices = [...folders].map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
  });
  return notices.sort().join("\n\n");
}
