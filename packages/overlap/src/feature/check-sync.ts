import type { Check } from "@tracenote/connector";
import { errorMessage } from "@tracenote/state";
import { formatAge } from "@tracenote/terminal";
import { skippedRefs } from "../sync/receive.js";
import { remoteOf } from "../sync/remote.js";
import { sharingOf } from "../sync/sharing.js";
import { readSyncState } from "../sync/sync-state.js";
import { NOT_SHARED } from "../sync/sync-team.js";
import type { Team } from "../team/open-team.js";

export const SYNC_ADVICE =
  "Nothing is lost. Once `git fetch` and `git push` work there without asking for anything, run `tracenote sync`.";

/** How sharing stands, for `doctor`. It stays off the network. */
export async function checkSync(team: Team): Promise<Check[]> {
  if (!team.settings.shares) return [{ level: "ok", message: NOT_SHARED }];
  let remote: string;
  try {
    remote = (await remoteOf(team)).name;
  } catch (error) {
    return [{ level: "problem", message: `Threads cannot be shared. ${errorMessage(error)}` }];
  }
  const { triedAt, error } = readSyncState(team.dir);
  const when = triedAt ? formatAge(new Date(triedAt).toISOString()) : undefined;
  const skipped = skippedRefs(team).map((message): Check => ({ level: "warning", message }));
  if (error) {
    return [
      { level: "problem", message: `The sync with ${remote} failed (${when}): ${error}`, fix: SYNC_ADVICE },
      ...skipped,
    ];
  }
  const what = sharingOf(team).hasOptedOut
    ? `You have opted out, and only receive threads from`
    : "Threads are shared through";
  return [
    { level: "ok", message: `${what} ${remote}; ${when ? `last synced ${when}` : "not synced yet"}.` },
    ...skipped,
  ];
}
