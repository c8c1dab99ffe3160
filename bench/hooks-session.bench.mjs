// The time that hooks add to a real Copilot CLI session of 50 tool calls, and the CPU that the workers use.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { installOutside } from "../scripts/install-outside.mjs";
import { runOffline } from "../scripts/offline.mjs";
import { installedCli } from "./harness/time-hooks.mjs";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const env = {
  BENCH_CLI: process.env.BENCH_CLI ?? installedCli(),
  BENCH_COPILOT: join(installOutside(here("../e2e/installs/agents.json")), "node_modules/.bin/copilot"),
};
process.exit(runOffline([process.execPath, here("hooks/copilot-session.mjs")], { env }));
