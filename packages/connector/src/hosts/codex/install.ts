import { join } from "node:path";
import { type Env, userHome } from "@tracenote/state";
import { optionsFor, powershellCommand, shellCommand, timeoutFor } from "../hook-command.js";
import type { HookFile, Scope } from "../host.js";

const EVENTS = [
  "SessionStart",
  "UserPromptSubmit",
  "PreToolUse",
  "PostToolUse",
  "SubagentStart",
  "SubagentStop",
  "PreCompact",
  "Stop",
  "SessionEnd",
];

/** Codex cuts a longer timeout on `SessionEnd` down to this, and warns of it in every session. */
const END_TIMEOUT = 3;

export function codexHome(env: Env): string {
  return env.CODEX_HOME || join(userHome(env), ".codex");
}

/** Approval is by content: after any change here, every user has to approve the hooks again. */
export function codexHookFile(scope: Scope, env: Env): HookFile {
  const user = { variable: "CODEX_HOME", fallback: "$HOME/.codex", file: "hooks.json" };
  const options = optionsFor(scope, { findsRoot: true }, user);
  const hook = (event: string) => ({
    type: "command",
    // Codex uses the person's own shell, which may be fish.
    command: `sh -c '${shellCommand("codex", event, options.sh)}'`,
    commandWindows: powershellCommand("codex", event, options.powershell),
    timeout: event === "SessionEnd" ? END_TIMEOUT : timeoutFor(event),
  });
  return {
    path: join(scope.kind === "repo" ? join(scope.root, ".codex") : codexHome(env), "hooks.json"),
    entries: Object.fromEntries(EVENTS.map((event) => [event, { hooks: [hook(event)] }])),
  };
}
