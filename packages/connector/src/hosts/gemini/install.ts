import { dirname, join, resolve, sep } from "node:path";
import { type Env, userHome } from "@tracenote/state";
import type { Check } from "../../doctor/check.js";
import { optionsFor, powershellCommand, shellCommand, timeoutFor } from "../hook-command.js";
import type { HookFile, Scope, SettingsReader } from "../host.js";
import { asObject } from "../payload.js";

const EVENTS = ["SessionStart", "BeforeAgent", "BeforeTool", "AfterTool", "PreCompress", "AfterAgent", "SessionEnd"];
const HOOK_NAME = "tracenote";

export function geminiHome(env: Env): string {
  return join(env.GEMINI_CLI_HOME || userHome(env), ".gemini");
}

/** There is one command, for bash or on Windows for PowerShell. Each of them reads the other's half as a comment. */
function forBothShells(bash: string, powershell: string): string {
  return `echo \`# <#\` >/dev/null; ${bash} #> >$null; ${powershell}`;
}

export function geminiHookFile(scope: Scope, env: Env): HookFile {
  const user = { variable: "GEMINI_CLI_HOME", fallback: "$HOME", file: ".gemini/settings.json" };
  const options = optionsFor(scope, { rootVariable: "GEMINI_PROJECT_DIR" }, user);
  const entry = (event: string) => ({
    // Without it, this hook would start before every model call.
    ...(event === "PreCompress" && { matcher: "manual" }),
    hooks: [
      {
        name: HOOK_NAME,
        type: "command",
        command: forBothShells(
          shellCommand("gemini", event, options.sh),
          powershellCommand("gemini", event, options.powershell),
        ),
        timeout: timeoutFor(event) * 1000,
      },
    ],
  });
  return {
    path: join(scope.kind === "repo" ? join(scope.root, ".gemini") : geminiHome(env), "settings.json"),
    entries: Object.fromEntries(EVENTS.map((event) => [event, entry(event)])),
  };
}

export function checkGemini(scope: Scope, env: Env, read: SettingsReader): Check[] {
  const own = join(geminiHome(env), "settings.json");
  const off = [own, geminiHookFile(scope, env).path].find((path) => {
    const { enabled, disabled } = asObject(read(path).hooksConfig) ?? {};
    return enabled === false || (Array.isArray(disabled) && disabled.includes(HOOK_NAME));
  });
  if (off)
    return [{ level: "problem", message: `${off} turns the hooks off.`, fix: 'Remove that from "hooksConfig".' }];
  if (scope.kind === "user") return [];

  const asksForTrust = asObject(asObject(read(own).security)?.folderTrust)?.enabled !== false;
  const trust: Check =
    !asksForTrust || env.GEMINI_CLI_TRUST_WORKSPACE === "true" || isTrusted(scope.root, env, read)
      ? { level: "ok", message: "Gemini CLI trusts this folder." }
      : {
          level: "warning",
          message: "Gemini CLI does not trust this folder yet, and runs no hooks here until it does.",
          fix: "Start `gemini` here and choose to trust the folder. It then tells you once that the repo has hooks.",
        };
  const subfolders: Check = {
    level: "note",
    message: "Gemini CLI skips the repo's hooks when it is started in a subfolder.",
    fix: "Start it in the repo's root, or run `tracenote init --user --hosts gemini`.",
  };
  return [trust, subfolders];
}

/** The longest rule that covers the folder decides. */
function isTrusted(root: string, env: Env, read: SettingsReader): boolean {
  const rules = read(env.GEMINI_CLI_TRUSTED_FOLDERS_PATH || join(geminiHome(env), "trustedFolders.json"));
  const [, level] =
    Object.entries(rules)
      .filter(([path, rule]) =>
        (root + sep).startsWith(join(resolve(rule === "TRUST_PARENT" ? dirname(path) : path), sep)),
      )
      .sort(([a], [b]) => b.length - a.length)[0] ?? [];
  return level === "TRUST_FOLDER" || level === "TRUST_PARENT";
}
