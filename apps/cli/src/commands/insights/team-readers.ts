// What the Team page shows: for `ui`, this machine's checkouts; for `serve`, what teammates have shared.
import { resolve } from "node:path";
import { NOT_SHARED, openTeam, syncTeam } from "@tracenote/overlap";
import type { TeamView } from "@tracenote/schema";
import type { TraceReader } from "@tracenote/store";
import { UserError } from "@tracenote/terminal";
import { runtime } from "../../runtime.js";
import { readTeamView } from "../../team-view.js";

const LATEST_TRACES = 200;
const MAX_FOLDERS = 10;
const FETCH_EVERY_MS = 30_000;

/** The repo around the current folder, then those in which the latest traces were recorded. */
export async function readLocalTeams(store: TraceReader): Promise<TeamView[]> {
  const { entries } = await store.list({ limit: LATEST_TRACES });
  const folders = new Set([
    process.cwd(),
    ...entries.flatMap(({ trace }) => trace.environment.working_directory ?? []),
  ]);
  return readTeamView([...folders].slice(0, MAX_FOLDERS));
}

/** Reads these clones, and fetches their teams' threads while a page is asking. It pushes nothing. */
export function sharedTeamReader(clones: string[], onError: (error: unknown) => void): () => Promise<TeamView[]> {
  const teams = clones.map((clone) => openTeam(runtime(), resolve(clone)));
  const unshared = teams.find(({ settings }) => !settings.shares);
  if (unshared) throw new UserError(`${unshared.repo.root}: ${NOT_SHARED}`);

  let nextFetch = 0;
  async function fetchAll(): Promise<void> {
    nextFetch = Infinity;
    for (const team of teams) await syncTeam(team, { holdBack: true, inBackground: true }).catch(onError);
    nextFetch = performance.now() + FETCH_EVERY_MS;
  }
  return async () => {
    if (performance.now() >= nextFetch) void fetchAll();
    return (await readTeamView(teams.map(({ repo }) => repo.root))).map(withoutOwnWork);
  };
}

/** Work done in the server's own clone may not be meant for sharing. */
function withoutOwnWork(view: TeamView): TeamView {
  const threads = view.threads.filter(({ local }) => !local);
  const ids = new Set(threads.map(({ id }) => id));
  return { ...view, threads, active: view.active.filter(({ thread_id }) => ids.has(thread_id)), overlaps: [] };
}
