import type { Env } from "@tracenote/state";

/** Copilot's cloud agent sends the CLI's payloads, from a sandbox that is thrown away with the job. */
export function isCloudAgent(env: Env): boolean {
  return Boolean(env.COPILOT_AGENT_PROMPT || env.GITHUB_COPILOT_GIT_TOKEN);
}
