import type { Presence, TeamView } from "@tracenote/schema";
import { type KnownRecord, threadsAt } from "../threads/thread-status.js";
import type { Team } from "./open-team.js";
import { readKnown, readRecords } from "./read-team.js";
import { findTeamOverlaps } from "./team-overlaps.js";

/** A session that has not ended counts as going on for this long after its last event. */
const ACTIVE_MS = 30 * 60_000;

/** Who is working now, and where. */
export function readPresence(team: Team, records: readonly KnownRecord[] = readRecords(team)): Presence[] {
  const now = Date.now();
  return threadsAt(records, team.settings, now).flatMap((thread, i) => {
    const { user, id, tool, status, branch, prompts, files_touched, last_activity_at, closed_at } = thread;
    if (closed_at || now - Date.parse(last_activity_at) > ACTIVE_MS) return [];
    const edited = [...files_touched, ...(records[i]?.edits.map(({ path }) => path) ?? [])];
    const files = [...new Set(edited.reverse())].slice(0, 10);
    return { user, thread_id: id, tool, status, branch, task: prompts[0], files, last_activity_at };
  });
}

export async function teamView(team: Team): Promise<TeamView> {
  const { records, claims } = readKnown(team);
  const threads = threadsAt(records, team.settings, Date.now());
  return {
    repo: team.repo.root,
    shared: team.settings.shares,
    threads,
    active: readPresence(team, records),
    claims: claims.map(({ checkout: _, ...claim }) => claim),
    overlaps: await findTeamOverlaps(team, undefined, threads),
  };
}
