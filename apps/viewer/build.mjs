// Builds the page into dist/, as a flat folder in which every file but index.html is named after its content.
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";

rmSync("dist", { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ["src/main.tsx", "src/styles/page.css", "src/icon.svg"],
  outdir: "dist",
  entryNames: "[name]-[hash]",
  bundle: true,
  minify: true,
  metafile: true,
  conditions: ["tracenote-source"],
  loader: { ".woff2": "file", ".svg": "copy" },
});

let page = readFileSync("src/index.html", "utf8");
for (const name of Object.keys(metafile.outputs).map((path) => basename(path))) {
  page = page.replaceAll(`"/${name.replace(/-\w+\./, ".")}"`, `"/${name}"`);
}
writeFileSync("dist/index.html", page);
copyFileSync("node_modules/@fontsource-variable/inter/LICENSE", "dist/inter-license.txt");
