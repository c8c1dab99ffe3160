import type { Feature, Session } from "@tracenote/connector";
import { DAY_MS } from "../settings.js";
import { sharingOf } from "../sync/sharing.js";
import type { SyncOptions } from "../sync/sync-team.js";
import { byTeam, readActivity, saveActivity, sharingClones } from "../team/clone-activity.js";
import { openTeam, type Team } from "../team/open-team.js";
import { forgetThreads } from "../team/own-threads.js";
import { hookedAt } from "../team/shared-part.js";
import { storeThreads } from "../team/store-threads.js";
import { tidyHookNotes } from "../team/tidy.js";
import { flushTeam, syncIfDue } from "./background-sync.js";
import { checkSync } from "./check-sync.js";
import { setUp, tearDown } from "./set-up.js";

/** After its last event, an unfinished session keeps the worker asking for news for this long. */
const LISTEN_MS = 10 * 60_000;

export type OverlapOptions = Pick<SyncOptions, "afterSync">;

/** Keeps threads, their index and the remote up to date, outside the hook. */
export function createOverlapFeature({ afterSync }: OverlapOptions = {}): Feature {
  return {
    name: "threads",
    initFlags: { "--share": "share threads with teammates through the repo's git remote" },
    setUp,
    tearDown: (_, scope) => tearDown(scope),
    leftBehind: (runtime, root) =>
      sharingOf(openTeam(runtime, root)).isOnRemote
        ? "Your threads are still on the remote; `tracenote share off` withdraws them. Do that first."
        : undefined,
    check: (runtime, root) => (root ? checkSync(openTeam(runtime, root)) : []),

    async update(sessions, runtime) {
      for (const { team, group } of byTeam(runtime, sessions)) {
        noteActivity(team, group);
        await storeThreads(team, group);
      }
    },

    async forget(sessions, runtime) {
      for (const { team, group } of byTeam(runtime, sessions))
        await forgetThreads(
          team,
          group.map(({ id }) => id),
        );
    },

    async send(runtime, now) {
      const results = await Promise.all(
        sharingClones(runtime).map(({ team, activity }) =>
          now ? flushTeam(team, afterSync) : syncIfDue(team, activity, afterSync),
        ),
      );
      const waits = results.flatMap(({ againInMs }) => againInMs ?? []);
      return {
        againInMs: waits.length > 0 ? Math.min(...waits) : undefined,
        left: results.flatMap(({ left }) => left ?? []),
      };
    },
  };
}

function noteActivity(team: Team, sessions: readonly Session[]): void {
  const now = Date.now();
  const { listening = {}, tidiedAt = 0, root } = readActivity(team.dir) ?? {};
  for (const session of sessions) {
    const isOver = session.trace.status !== "running" && !session.context.per_turn;
    listening[session.id] = isOver ? 0 : hookedAt(team, session) + LISTEN_MS;
  }
  const isTidy = Math.abs(now - tidiedAt) < DAY_MS;
  if (!isTidy) tidyHookNotes(team);
  const others = Object.entries(listening).filter(([, until]) => until > now);
  saveActivity(team.dir, {
    // A worktree on a branch from before sharing began must not stop another's syncing.
    root: root && !team.settings.shares && others.length > sessions.length ? root : team.repo.root,
    listening: Object.fromEntries(others),
    tidiedAt: isTidy ? tidiedAt : now,
  });
}
