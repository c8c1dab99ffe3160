import { rmSync } from "node:fs";
import { touch, writeAtomic } from "@tracenote/state";
import { hasOptedOut, optOutPath, toldAt, toldPath } from "../clone/sharing-notes.js";
import { changeTeam } from "../team/change-team.js";
import type { Team } from "../team/open-team.js";
import { ownThreads } from "../team/team-files.js";
import { readSyncState } from "./sync-state.js";

export interface Sharing {
  /** The repo syncs threads. */
  isOn: boolean;
  /** This person only receives. */
  hasOptedOut: boolean;
  /** The ids of this clone's threads that go to the remote. */
  shared: Set<string>;
  /** How many stay here: those from before sharing began, and imported ones. */
  kept: number;
  /** The last sync left a ref of this clone on the remote. */
  isOnRemote: boolean;
}

export function sharingOf({ dir, settings }: Team): Sharing {
  const optedOut = hasOptedOut(dir, settings);
  const all = ownThreads.all(dir);
  const shared = settings.shares && !optedOut ? all.flatMap(({ record, isShared }) => (isShared ? record.id : [])) : [];
  return {
    isOn: settings.shares,
    hasOptedOut: optedOut,
    shared: new Set(shared),
    kept: all.length - shared.length,
    isOnRemote: readSyncState(dir).pushed !== undefined,
  };
}

/** The person has asked for sharing, so sessions from now on are shared with no further notice. */
export function optIn(dir: string): void {
  const wasOut = toldAt(dir) === undefined || hasOptedOut(dir);
  if (wasOut) writeAtomic(toldPath(dir), "asked");
  rmSync(optOutPath(dir), { force: true });
}

/** The next sync withdraws this clone's ref. What was shared is not shared again unasked. */
export function optOut(team: Team): Promise<void> {
  touch(optOutPath(team.dir));
  return setShared(team, false);
}

/** Marks every thread of this clone, however old, as one to share or to keep. */
export function setShared(team: Team, isShared: boolean): Promise<void> {
  return changeTeam(team, (announce) => {
    announce("own");
    for (const own of ownThreads.all(team.dir)) {
      const privateUntil = isShared ? undefined : Date.now();
      ownThreads.write(team.dir, own.record.id, { ...own, isShared, privateUntil, part: undefined });
    }
  });
}
