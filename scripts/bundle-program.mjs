// Bundles a command-line program from workspace source, for the package in the current folder.
import { build } from "esbuild";

const shared = {
  bundle: true,
  platform: "node",
  target: "node20",
  conditions: ["tracenote-source"],
  mainFields: ["module", "main"],
};

/** ESM in chunks, so that a command loads only the code that it imports. */
export function bundleCommands(entryPoints, outdir, external = []) {
  // Bundled CommonJS libraries call `require` for Node's own modules.
  const banner = { js: 'import { createRequire as __cr } from "node:module"; const require = __cr(import.meta.url);' };
  return build({ ...shared, entryPoints, outdir, external, banner, format: "esm", splitting: true });
}
