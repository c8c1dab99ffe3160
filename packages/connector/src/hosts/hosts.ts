import { claude } from "./claude/claude.js";
import { copilot } from "./copilot/copilot.js";
import type { Host } from "./host.js";

export const HOSTS: readonly Host[] = [copilot, claude];

/** By either of its names: `claude` or `claude-code`. */
export function hostNamed(name: string | undefined): Host | undefined {
  return HOSTS.find((host) => host.name === name || host.framework === name);
}
