import type { SendResult } from "@tracenote/connector";
import { errorMessage, isLocked } from "@tracenote/state";
import { toldAt, wasAskedFor } from "../clone/sharing-notes.js";
import { outgoingKey } from "../sync/outgoing.js";
import { readSyncState, syncLockPath } from "../sync/sync-state.js";
import { type SyncOptions, syncTeam } from "../sync/sync-team.js";
import type { Activity } from "../team/clone-activity.js";
import type { Team } from "../team/open-team.js";

/** Someone who has only just been told of sharing has this long to opt out before anything leaves. */
const FIRST_SHARE_MS = 15_000;
/** Edits come in bursts, and each push is a connection. */
const BETWEEN_PUSHES_MS = 3000;
const MAX_BACKOFF_MS = 2 * 60_000;

type AfterSync = SyncOptions["afterSync"];

/** For `flush`: whatever has not been sent goes now. */
export async function flushTeam(team: Team, afterSync: AfterSync): Promise<SendResult> {
  const { sent, error } = readSyncState(team.dir);
  if (sent === outgoingKey(team) && !error) return {};
  return syncTeam(team, { afterSync }).then(
    () => ({}),
    (cause) => ({ left: [`Threads of ${team.repo.root} wait for its remote: ${errorMessage(cause)}`] }),
  );
}

/** Syncs if it is time to, and says when it next will be. With no session listening and no news, there is no next. */
export async function syncIfDue(team: Team, activity: Activity, afterSync: AfterSync): Promise<SendResult> {
  let waitMs = timeToSync(team, activity);
  if (waitMs === 0 && isLocked(syncLockPath(team.dir))) return { againInMs: BETWEEN_PUSHES_MS };
  if (waitMs === 0) {
    // The failure is kept for `doctor`.
    await syncTeam(team, { inBackground: true, holdBack: heldFor(team) > 0, afterSync }).catch(() => {});
    waitMs = timeToSync(team, activity);
  }
  return { againInMs: waitMs };
}

function timeToSync(team: Team, { listening }: Activity): number | undefined {
  const now = Date.now();
  const { intervalMs } = team.settings;
  const { sent, tried, triedAt = 0, failures = 0 } = readSyncState(team.dir);
  // A clock that was set back must not stop the syncing.
  const after = (ms: number) => (triedAt > now ? 0 : Math.max(0, triedAt + ms - now));
  const key = outgoingKey(team);
  const waits: number[] = [];
  if (key !== sent && (failures === 0 || key !== tried))
    waits.push(Math.max(heldFor(team), after(failures > 0 ? intervalMs : Math.min(intervalMs, BETWEEN_PUSHES_MS))));
  if (Object.values(listening).some((until) => until > now))
    waits.push(after(Math.max(intervalMs, Math.min(intervalMs * 2 ** (failures - 1), MAX_BACKOFF_MS))));
  return waits.length > 0 ? Math.min(...waits) : undefined;
}

function heldFor({ dir }: Team): number {
  const ms = (toldAt(dir) ?? 0) + FIRST_SHARE_MS - Date.now();
  return ms > 0 && ms <= FIRST_SHARE_MS && !wasAskedFor(dir) ? ms : 0;
}
