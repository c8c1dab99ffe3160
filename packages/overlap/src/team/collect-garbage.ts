import { DAY_MS } from "../settings.js";
import { openRemote } from "../sync/remote.js";
import { syncTeam } from "../sync/sync-team.js";
import { tombstoneOf } from "../threads/thread-status.js";
import { changeTeam } from "./change-team.js";
import type { Team } from "./open-team.js";
import { ownClaims, ownThreads, peers, recordOf } from "./team-files.js";
import { tidyHookNotes } from "./tidy.js";

export interface Collected {
  /** Threads that were emptied, and claims that had run out. */
  threads: number;
  claims: number;
  /** Refs of clones that have not written for as long. */
  refs: number;
}

/** Whatever the config says, another clone's ref stays this long. If that clone is still there, it writes it again. */
const ABANDONED_REF_MS = 90 * DAY_MS;

/** Expires old threads and claims, here and on the remote. The sessions' journals and traces stay. */
export async function collectGarbage(team: Team): Promise<Collected> {
  const { dir, settings } = team;
  const now = Date.now();
  const collected = { threads: 0, claims: 0, refs: 0 };
  tidyHookNotes(team);
  await changeTeam(team, (announce) => {
    announce("own");
    for (const own of ownThreads.all(dir)) {
      const { id, expired, last_activity_at } = own.record;
      const idleMs = now - Date.parse(last_activity_at);
      // A tombstone tells teammates what became of a thread, and after as long again nobody needs telling.
      const isShared = own.isShared && idleMs < 2 * settings.expireMs;
      if (idleMs < settings.expireMs || (expired && isShared === own.isShared)) continue;
      ownThreads.write(dir, id, { record: tombstoneOf(recordOf(own)), checkout: own.checkout, isShared });
      if (!expired) collected.threads++;
    }
    for (const { claim } of ownClaims.all(dir)) {
      if (Date.parse(claim.expires_at) > now) continue;
      ownClaims.remove(dir, claim.id);
      collected.claims++;
    }
  });
  if (!settings.shares) return collected;

  await syncTeam(team, { squash: true });
  const remote = await openRemote(team);
  for (const writer of peers.names(dir)) {
    const peer = peers.read(dir, writer);
    if (!peer || peer.problems.length > 0) continue;
    if (now - (peer.writtenAt - peer.skewMs) < Math.max(settings.expireMs, ABANDONED_REF_MS)) continue;
    await remote.remove(writer, peer.commit);
    collected.refs++;
  }
  if (collected.refs > 0) await syncTeam(team);
  return collected;
}
