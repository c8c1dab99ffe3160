import { readJournal } from "@tracenote/connector";
import { readThreads, type Team } from "@tracenote/overlap";

/** A call that began longer ago than this is not the one being answered. It allows for a person's approving it. */
const WAITING_MS = 10 * 60_000;
const MAX_SESSIONS = 20;

/**
 * The thread whose agent is calling a tool. MCP does not name the session, but its hook has just recorded the call.
 * Hosts put the server's name before the tool's.
 */
export function callingThread(team: Team, tool: string): string | undefined {
  let latest = { id: undefined as string | undefined, at: Date.now() - WAITING_MS };
  const own = readThreads(team).filter(({ local }) => local);
  for (const { id } of own.slice(0, MAX_SESSIONS)) {
    const { events, context } = readJournal(team.runtime.home, id);
    if (context?.local.checkout !== team.repo.root) continue;
    for (const event of events) {
      if (event.type === "tool_start" && event.tool.name.endsWith(tool) && event.at > latest.at)
        latest = { id, at: event.at };
    }
  }
  return latest.id;
}
