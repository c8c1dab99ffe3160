import { join } from "node:path";
import { catchUp, journalIds, journalPath, readSession, type Session } from "@tracenote/connector";
import type { EventOf } from "@tracenote/schema";
import { readCache, readRecords, writeAtomic } from "@tracenote/state";
import { readActivity, saveActivity } from "./clone-activity.js";
import type { Team } from "./open-team.js";
import { storeThreads } from "./store-threads.js";
import { ownThreads } from "./team-files.js";

/**
 * Brings a team up to all that has been recorded; call it before reading. It also takes in the sessions that the
 * background work never saw: imported ones, those recorded by the connector alone, and all after a lost folder.
 */
export async function catchUpTeam(team: Team): Promise<void> {
  const { runtime, dir, repo } = team;
  await catchUp(runtime);
  // So that `flush` knows of a clone in which no session has run, but a claim may be made.
  if (!readActivity(dir)) saveActivity(dir, { root: repo.root, listening: {} });
  // The journals that are known to have no thread here.
  const path = join(dir, "other-journals.json");
  const others = new Set(readCache<string[]>(path));
  const stored = new Set(ownThreads.names(dir));
  const unseen = journalIds(runtime.home).filter((id) => !others.has(id) && !stored.has(id));
  function* sessions(): Generator<Session> {
    for (const id of unseen) {
      const session = gitDirOf(runtime.home, id) === repo.commonDir && readSession(runtime, id);
      if (session) yield session;
    }
  }
  await storeThreads(team, sessions());
  const without = unseen.filter((id) => !ownThreads.read(dir, id));
  if (without.length > 0) writeAtomic(path, JSON.stringify([...others, ...without]));
}

function gitDirOf(home: string, id: string): string | undefined {
  for (const { value } of readRecords(journalPath(home, id))) {
    const event = value as Partial<EventOf<"context">> | undefined;
    if (event?.type === "context") return event.local?.git_dir;
  }
  return undefined;
}
