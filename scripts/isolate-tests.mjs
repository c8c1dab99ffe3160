// Keeps every test away from the developer's own Tracenote state, agent settings and git config.
import { mkdtempSync, realpathSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { killProcessesOf } from "./scratch/processes.mjs";

const outerTmp = realpathSync(tmpdir());
const root = mkdtempSync(join(outerTmp, "tracenote-test-"));
for (const name of Object.keys(process.env)) {
  if (/^(TRACENOTE|CONNECTOR|COPILOT|CLAUDE|CODEX|GEMINI|OTEL|XDG|GIT)_/.test(name)) delete process.env[name];
}
Object.assign(process.env, {
  HOME: root,
  USERPROFILE: root,
  TMPDIR: root,
  TRACENOTE_HOME: join(root, "state"),
  GIT_CONFIG_NOSYSTEM: "1",
});

afterAll(async () => {
  // A background worker would go on writing while its folder is removed.
  await killProcessesOf({ state: `${root}/` });
  process.env.TMPDIR = outerTmp;
  await rm(root, { recursive: true, force: true, maxRetries: 10 }).catch((error) => console.warn(error.message));
});
