import type { Env } from "@tracenote/state";

/**
 * Copilot's cloud agent sends the CLI's payloads, from an Actions job whose disk is thrown away.
 * Its docs name the first two variables, but the CLI keeps at least the first from hooks, so neither is relied on.
 */
export function isCloudAgent(env: Env): boolean {
  return (
    Boolean(env.COPILOT_AGENT_PROMPT || env.GITHUB_COPILOT_GIT_TOKEN) ||
    env.GITHUB_ACTIONS === "true" ||
    env.TRACENOTE_EPHEMERAL === "1"
  );
}
