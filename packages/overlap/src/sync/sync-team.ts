import { errorMessage, waitForLock } from "@tracenote/state";
import { UserError } from "@tracenote/terminal";
import type { Team } from "../team/open-team.js";
import { outgoingFiles, outgoingKey } from "./outgoing.js";
import { receive } from "./receive.js";
import { LOCAL_REFS } from "./ref-format.js";
import { clearStaleLocks, dropLocalRef, openRemote, type Remote } from "./remote.js";
import { readSyncState, type SyncState, saveSyncState, syncLockPath, writerOf } from "./sync-state.js";
import { digestsOf, writeRef } from "./write-ref.js";

export interface SyncResult {
  remote: string;
  /** This clone's ref was written or withdrawn. */
  hasSent: boolean;
  /** How many teammates' refs had changed. */
  received: number;
}

export interface SyncOptions {
  /** Nobody is waiting for it. */
  inBackground?: boolean;
  /** Only receive. */
  holdBack?: boolean;
  /** Write the ref anew, with no history. */
  squash?: boolean;
  /** More work on the same remote, under the same lock. */
  afterSync?(team: Team, result: SyncResult): unknown;
}

/** Where fetching and pushing go to different places, the ref always seems to be missing. */
const RESTORE_MS = 10 * 60_000;

export const NOT_SHARED =
  "This repo's threads stay on this machine. `tracenote init --share` shares them through its remote.";

/** Exchanges threads with the remote. A failure loses nothing: it is kept for `doctor`, and thrown. */
export async function syncTeam(team: Team, options: SyncOptions = {}): Promise<SyncResult> {
  const { dir } = team;
  const lock = await waitForLock(syncLockPath(dir), 150_000);
  if (!lock) throw new UserError("Another Tracenote process is still syncing this repo; try again.");
  const state = readSyncState(dir);
  const key = outgoingKey(team);
  try {
    await clearStaleLocks(team);
    const remote = await openRemote(team);
    const writer = writerOf(dir);
    const lookAt = Date.now();
    const tips = await remote.list();
    const ownTip = tips.get(writer);
    tips.delete(writer);

    // Someone who may read but not push still hears from the others, and the other way round.
    const lastLookAt = state.listed?.place === remote.place ? state.listed.at : undefined;
    const [received] = await Promise.allSettled([receive(team, remote, tips, lastLookAt)]);
    if (received.status === "fulfilled") state.listed = { at: lookAt, place: remote.place };
    const hasSent = !options.holdBack && (await send(team, remote, { writer, ownTip, state, key }, options));
    if (received.status === "rejected") throw received.reason;
    const result = { remote: remote.name, hasSent, received: received.value };
    if (!options.holdBack) await options.afterSync?.(team, result);
    Object.assign(state, { failures: 0, error: undefined });
    return result;
  } catch (error) {
    Object.assign(state, { failures: (state.failures ?? 0) + 1, error: errorMessage(error) });
    throw error;
  } finally {
    try {
      saveSyncState(dir, { ...state, tried: key, triedAt: Date.now() });
    } finally {
      lock.release();
    }
  }
}

interface Sending {
  writer: string;
  ownTip: string | undefined;
  state: SyncState;
  key: string;
}

async function send(team: Team, remote: Remote, { writer, ownTip, state, key }: Sending, options: SyncOptions) {
  const target = `${remote.place} ${writer}`;
  const pushed = state.pushed?.target === target ? state.pushed : undefined;
  const isIntact = ownTip === state.pushed?.commit && pushed === state.pushed;
  const mayWait = options.inBackground && pushed && Math.abs(Date.now() - pushed.at) < RESTORE_MS;
  if (state.sent === key && !options.squash && (isIntact || mayWait)) return false;

  const files = outgoingFiles(team);
  const isSame = isIntact && JSON.stringify(digestsOf(files)) === JSON.stringify(pushed?.files ?? {});
  const isDue = files.size === 0 ? ownTip !== undefined || pushed !== undefined : !isSame || options.squash === true;
  if (isDue && files.size === 0) {
    await remote.remove(writer);
    await dropLocalRef(team, writer);
    state.pushed = undefined;
  } else if (isDue) {
    const write = (last?: typeof pushed) => writeRef(team, LOCAL_REFS + writer, files, last);
    // The parent is gone if someone has removed the ref and pruned.
    const written = await (isIntact && !options.squash ? write(pushed).catch(() => write()) : write());
    await remote.push(writer, written.commit);
    state.pushed = { ...written, target, at: Date.now() };
  }
  state.sent = key;
  return isDue;
}
