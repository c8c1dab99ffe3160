import { claudeHook } from "./claude/hook.js";
import { codexHook } from "./codex/hook.js";
import { copilotHook } from "./copilot/hook.js";
import { geminiHook } from "./gemini/hook.js";
import type { HookHost } from "./host.js";
import { vscodeHook } from "./vscode/hook.js";

/**
 * Listed apart from `HOSTS`, so that the hook's bundle takes in no install or transcript code.
 * Where a host must be told by its payload, the first that matches wins, so the most particular come first.
 */
export const HOOK_HOSTS: readonly HookHost[] = [codexHook, geminiHook, vscodeHook, copilotHook, claudeHook];

/** By either of its names: `claude` or `claude-code`. */
export function findHost<Found extends HookHost>(hosts: readonly Found[], name: string | undefined): Found | undefined {
  return hosts.find((host) => host.name === name || host.framework === name);
}
