import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Env, userHome } from "@tracenote/state";

export const REPO_HOOK_FILE = ".github/hooks/tracenote.json";

export function copilotHome(env: Env): string {
  return env.COPILOT_HOME || join(userHome(env), ".copilot");
}

export function userHookFile(env: Env): string {
  return join(copilotHome(env), "hooks", "tracenote.json");
}

export function hasCopilotHooks(root: string | undefined, env: Env): boolean {
  return (root !== undefined && existsSync(join(root, REPO_HOOK_FILE))) || existsSync(userHookFile(env));
}

/** Most payloads do not name the transcript, and a session that is cut short sends none that does. */
export function transcriptOf(sessionId: string, env: Env): string | undefined {
  const hasHome = env.COPILOT_HOME || env.HOME || env.USERPROFILE;
  return hasHome && /^[\w-]+$/.test(sessionId)
    ? join(copilotHome(env), "session-state", sessionId, "events.jsonl")
    : undefined;
}
