import { cpSync, existsSync, rmSync } from "node:fs";
import { bundleCommands } from "../../scripts/bundle-program.mjs";

rmSync("dist", { recursive: true, force: true });
await bundleCommands(["src/main.ts"], "dist/cli", ["libsql"]);
if (existsSync("../viewer/dist")) cpSync("../viewer/dist", "dist/viewer", { recursive: true });
