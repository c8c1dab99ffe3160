// Leaves the tarball of every publishable package in .pack/.
import { execFileSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const out = join(root, ".pack");
const publishable = ["--filter", "./packages/*", "--filter", "./apps/cli"];

rmSync(out, { recursive: true, force: true });
execFileSync(process.execPath, ["scripts/pnpm.mjs", ...publishable, "pack", "--pack-destination", out], {
  cwd: root,
  stdio: ["ignore", "pipe", "inherit"],
  maxBuffer: 64 << 20,
});
for (const name of readdirSync(out)) console.log(`.pack/${name}`);
