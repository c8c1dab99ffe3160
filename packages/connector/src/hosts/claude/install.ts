import { join } from "node:path";
import { type Env, userHome } from "@tracenote/state";
import type { Check } from "../../doctor/check.js";
import { REPO_HOOK_FILE } from "../copilot/places.js";
import { powershellCommand, shellCommand, timeoutFor } from "../hook-command.js";
import type { HookFile, Scope, SettingsReader } from "../host.js";
import { asObject } from "../payload.js";
import { claudeResultMatcher } from "./tools.js";

const EVENTS = [
  "SessionStart",
  "UserPromptSubmit",
  "PreToolUse",
  "PostToolUse",
  "PostToolUseFailure",
  "SubagentStart",
  "SubagentStop",
  "PreCompact",
  "Stop",
  "StopFailure",
  "SessionEnd",
];

// Copilot runs these hooks too. Where its own are installed, the shell stops before a second Node starts.
// A Claude Code started from inside Copilot inherits COPILOT_CLI, but sets variables of its own.
const COPILOT_RECORDS_IT = {
  bash: `[ -n "$COPILOT_CLI" ] && [ -z "$CLAUDECODE$CLAUDE_PID" ] && [ -f ${REPO_HOOK_FILE} ]`,
  powershell: `$env:COPILOT_CLI -and -not "$env:CLAUDECODE$env:CLAUDE_PID" -and (Test-Path ${REPO_HOOK_FILE})`,
};

export function claudeHome(env: Env): string {
  return env.CLAUDE_CONFIG_DIR || join(userHome(env), ".claude");
}

/** The command is the same in both scopes, because Claude Code runs identical commands once. */
export function claudeHookFile(scope: Scope, env: Env): HookFile {
  const rootVariable = "CLAUDE_PROJECT_DIR";
  const hook = (event: string) => ({
    type: "command",
    command: shellCommand("claude", event, { rootVariable, skipIf: COPILOT_RECORDS_IT.bash }),
    // Claude Code ignores this key. Without it, Copilot on Windows would hand `command` to PowerShell and deny the tool.
    powershell: powershellCommand("claude", event, { rootVariable, skipIf: COPILOT_RECORDS_IT.powershell }),
    timeout: timeoutFor(event),
  });
  const group = (event: string) => ({
    ...(event === "PostToolUse" && { matcher: claudeResultMatcher() }),
    hooks: [hook(event)],
  });
  return {
    path: join(scope.kind === "repo" ? join(scope.root, ".claude") : claudeHome(env), "settings.json"),
    entries: Object.fromEntries(EVENTS.map((event) => [event, group(event)])),
  };
}

export function checkClaude(scope: Scope, env: Env, read: SettingsReader): Check[] {
  const inRepo =
    scope.kind === "repo"
      ? ["settings.json", "settings.local.json"].map((name) => join(scope.root, ".claude", name))
      : [];
  const off = [join(claudeHome(env), "settings.json"), ...inRepo].find((path) => read(path).disableAllHooks === true);
  if (off)
    return [{ level: "problem", message: `${off} turns all hooks off.`, fix: 'Remove "disableAllHooks" from it.' }];
  if (scope.kind === "user") return [];

  const projects = asObject(read(join(env.CLAUDE_CONFIG_DIR || userHome(env), ".claude.json")).projects);
  const trust: Check =
    asObject(projects?.[scope.root.replaceAll("\\", "/")])?.hasTrustDialogAccepted === true
      ? { level: "ok", message: "Claude Code trusts this folder." }
      : {
          level: "note",
          message:
            "Claude Code runs hooks once you accept its question about trusting this folder; `claude -p` does not ask.",
        };
  const subfolders: Check = {
    level: "note",
    message: "Claude Code skips the repo's hooks when it is started in a subfolder.",
    fix: "Start it in the repo's root, or run `tracenote init --user`.",
  };
  return [trust, subfolders];
}
