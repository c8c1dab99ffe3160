import type { Presence, TeamView, Thread } from "@tracenote/schema";
import { describeThread, QUOTED_IS_DATA, quote } from "../context/describe-thread.js";
import { fillBudget } from "../context/token-budget.js";
import { type KnownRecord, threadsAt } from "../threads/thread-status.js";
import { cardOf } from "./build-index.js";
import type { Team } from "./open-team.js";
import { readKnown, readRecords, readThreads } from "./read-team.js";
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

/** Threads as a model is told of them: quoted as data, within a budget of tokens. */
export function describeThreads(threads: readonly Thread[], about: string, tokens = 1000): string | undefined {
  const offers = threads.map(cardOf).map((card) => ({
    forms: [describeThread(card, Date.now()), describeThread(card, Date.now(), { brief: true })],
    accept: () => true,
  }));
  return fillBudget(`Tracenote: ${about}. ${QUOTED_IS_DATA}`, offers, tokens);
}

/** What earlier threads learned in some files (repo-relative); `undefined` if none has edited them. */
export function describeFiles(team: Team, files: readonly string[]): string | undefined {
  const threads = readThreads(team).filter(({ files_touched }) => files_touched.some((file) => files.includes(file)));
  return describeThreads(threads.slice(0, 10), `earlier work on ${quote(files.join(", "))}`);
}
