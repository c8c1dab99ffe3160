import { claude } from "./claude/claude.js";
import { copilot } from "./copilot/copilot.js";
import { findHost } from "./hook-hosts.js";
import type { Host } from "./host.js";

export const HOSTS: readonly Host[] = [copilot, claude];

export function hostNamed(name: string | undefined): Host | undefined {
  return findHost(HOSTS, name);
}
