// npm runs this when it installs the repo from a git URL. It builds the CLI, which is the root package's `bin`.
import { execFileSync } from "node:child_process";

// pnpm runs it too, at the end of every install, including the one below.
if (!process.env.npm_config_user_agent?.startsWith("pnpm/")) {
  // Left set by `npm install --global`, these would send the build's own tools to the global folder.
  const env = { ...process.env, npm_config_global: "false", npm_config_location: "project" };
  const pnpm = (...args) =>
    execFileSync(process.execPath, ["scripts/pnpm.mjs", ...args], { env, stdio: ["ignore", 2, 2] });
  // npm has already filled node_modules in its own way.
  pnpm("install", "--frozen-lockfile", "--prod=false", "--config.confirmModulesPurge=false");
  // Both bundle the libraries from source, so those need no build.
  for (const name of ["@tracenote/viewer", "./apps/cli"]) pnpm("--filter", name, "run", "build");
}
