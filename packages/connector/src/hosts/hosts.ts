import { claude } from "./claude/claude.js";
import { codex } from "./codex/codex.js";
import { copilot } from "./copilot/copilot.js";
import { gemini } from "./gemini/gemini.js";
import { findHost } from "./hook-hosts.js";
import type { Host } from "./host.js";

export const HOSTS: readonly Host[] = [copilot, claude, codex, gemini];

export function hostNamed(name: string | undefined): Host | undefined {
  return findHost(HOSTS, name);
}
