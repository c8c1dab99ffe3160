import type { ToolKind } from "@tracenote/schema";
import type { ToolRequest } from "./host.js";
import type { ToolDialect } from "./tool-request.js";

/**
 * The results that need a hook: what a tool did to files must be seen at once, and an agent's names its subagent.
 * Every other result comes from the transcript, which saves the agent a Node start. A failure has a hook of its own.
 */
const HOOKED: readonly ToolKind[] = ["edit", "shell", "agent"];

/** The matcher of the hook that runs after a tool has succeeded. */
export function resultMatcher(kinds: ToolDialect["kinds"]): string {
  return Object.entries(kinds)
    .flatMap(([name, kind]) => (HOOKED.includes(kind) ? name : []))
    .join("|");
}

export function succeedsSilently({ kind }: ToolRequest): true | undefined {
  return !HOOKED.includes(kind) || undefined;
}
