import { claudeHook } from "./claude/hook.js";
import { copilotHook } from "./copilot/hook.js";
import type { HookHost } from "./host.js";

/** Listed apart from `HOSTS`, so that the hook's bundle takes in no install or transcript code. */
export const HOOK_HOSTS: readonly HookHost[] = [copilotHook, claudeHook];

/** By either of its names: `claude` or `claude-code`. */
export function findHost<Found extends HookHost>(hosts: readonly Found[], name: string | undefined): Found | undefined {
  return hosts.find((host) => host.name === name || host.framework === name);
}
