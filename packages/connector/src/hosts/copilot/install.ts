import { join, resolve, sep } from "node:path";
import type { Env } from "@tracenote/state";
import type { Check } from "../../doctor/check.js";
import { PROGRAMS, powershellCommand, shellCommand, timeoutFor } from "../hook-command.js";
import type { HookFile, Scope, SettingsReader } from "../host.js";
import { copilotHome, REPO_HOOK_FILE, userHookFile } from "./places.js";
import { copilotResultMatcher } from "./tools.js";

const EVENTS = [
  "sessionStart",
  "userPromptSubmitted",
  "preToolUse",
  "postToolUse",
  "postToolUseFailure",
  "errorOccurred",
  "subagentStart",
  "subagentStop",
  "preCompact",
  "agentStop",
  "sessionEnd",
];

// Copilot runs a person's hooks and the repo's. The repo's give way, since only the person's run in every folder.
const USER_HOOKS_RUN = {
  bash: `[ -f "\${COPILOT_HOME:-$HOME/.copilot}/hooks/tracenote.json" ] && command -v ${PROGRAMS.join(" ")} >/dev/null`,
  powershell: `(Test-Path "$(if ($env:COPILOT_HOME) { $env:COPILOT_HOME } else { "$HOME/.copilot" })/hooks/tracenote.json") -and (Get-Command ${PROGRAMS.join(",")} -EA Ignore)`,
};

export function copilotHookFile(scope: Scope, env: Env): HookFile {
  // A person's hooks run in untrusted folders too, so they must not start a program from the folder's node_modules.
  const options = (shell: keyof typeof USER_HOOKS_RUN) =>
    scope.kind === "repo" ? { rootVariable: "COPILOT_PROJECT_DIR", skipIf: USER_HOOKS_RUN[shell] } : {};
  const entry = (event: string) => ({
    type: "command",
    ...(event === "postToolUse" && { matcher: copilotResultMatcher() }),
    bash: shellCommand("copilot", event, options("bash")),
    powershell: powershellCommand("copilot", event, options("powershell")),
    // In the cloud agent, the last hook delivers the session.
    timeoutSec: event === "sessionEnd" ? 30 : timeoutFor(event),
  });
  return {
    path: scope.kind === "repo" ? join(scope.root, REPO_HOOK_FILE) : userHookFile(env),
    preamble: { version: 1 },
    entries: Object.fromEntries(EVENTS.map((event) => [event, entry(event)])),
  };
}

export function checkCopilot(scope: Scope, env: Env, read: SettingsReader): Check[] {
  const own = ["config.json", "settings.json"].map((name) => join(copilotHome(env), name));
  const inRepo =
    scope.kind === "repo"
      ? ["settings.json", "settings.local.json"].map((name) => join(scope.root, ".github/copilot", name))
      : [];
  const off = [...own, ...inRepo].find((path) => read(path).disableAllHooks === true);
  if (off)
    return [{ level: "problem", message: `${off} turns all hooks off.`, fix: 'Remove "disableAllHooks" from it.' }];
  if (scope.kind === "user") return [];

  const folders = own.map(read).flatMap((config) => config.trustedFolders ?? config.trusted_folders ?? []);
  const isTrusted =
    env.COPILOT_ALLOW_ALL === "true" ||
    env.GITHUB_COPILOT_PROMPT_MODE_REPO_HOOKS === "true" ||
    folders.some((folder) => typeof folder === "string" && (scope.root + sep).startsWith(join(resolve(folder), sep)));
  if (isTrusted) return [{ level: "ok", message: "Copilot CLI trusts this folder." }];
  return [
    {
      level: "warning",
      message: "Copilot CLI does not trust this folder yet, and skips the repo's hooks in silence until it does.",
      fix: "Start `copilot` here and trust the folder for good, or pass --trust-folder to `copilot -p`.",
    },
  ];
}
