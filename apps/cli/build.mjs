import { cpSync, existsSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { bundleProgram } from "../../scripts/bundle-program.mjs";

rmSync("dist", { recursive: true, force: true });
await bundleProgram({ source: "src", external: ["libsql"] });
if (existsSync("../viewer/dist")) cpSync("../viewer/dist", "dist/viewer", { recursive: true });
writeFileSync("dist/config.schema.json", createRequire(import.meta.url)("./dist/check.cjs").configJsonSchema());
