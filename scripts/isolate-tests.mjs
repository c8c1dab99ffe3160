// Keeps every test away from the developer's own Tracenote state, agent settings and git config.
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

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

afterAll(() => {
  process.env.TMPDIR = outerTmp;
  rmSync(root, { recursive: true, force: true, maxRetries: 10, retryDelay: 200 });
});
