import { join } from "node:path";
import { type SyncResult, sharingOf, type Team } from "@tracenote/overlap";
import { errorMessage, readCache, writeAtomic } from "@tracenote/state";
import { exchangeNotes } from "../notes/exchange-notes.js";
import { NOTES_REF } from "../notes/note-format.js";
import { tipOf } from "../notes/notes-tree.js";
import { saveCheckout } from "./checkouts.js";
import { BACKGROUND_MS, keepUp } from "./keep-up.js";

/** Losing it costs one more fetch. */
interface NotesSync {
  lookedAt?: number;
  exchangedAt?: number;
  /** What this clone had to offer then. */
  offered?: string;
  error?: string;
}

const FOREGROUND_MS = 20_000;
/** With no news, how often the worker looks for a person's new commits, and for teammates' notes. */
const LOOK_MS = 30_000;
const EXCHANGE_MS = 5 * 60_000;

const statePath = ({ dir }: Team) => join(dir, "notes-sync.json");
const readState = (team: Team) => readCache<NotesSync>(statePath(team)) ?? {};
const isWithin = (ms: number, time = 0) => Math.abs(Date.now() - time) < ms;

/** Why the last exchange of notes failed, if it did. */
export function notesProblem(team: Team): string | undefined {
  const { error } = readState(team);
  return error && team.settings.shares
    ? `Git notes were not exchanged, so \`blame\` goes by teammates' threads alone. ${error}`
    : undefined;
}

/**
 * For after a sync that a person asked for: notes new commits, and exchanges notes with the same remote.
 * A remote that refuses notes must not stop the threads, so the problem is returned and not thrown.
 */
export function syncNotes(team: Team, { remote }: SyncResult): Promise<string | undefined> {
  return sync(team, remote, false);
}

/** The same for the worker's frequent syncs, most of which need neither git nor the network for this. */
export async function syncNotesIfDue(team: Team, { remote, hasSent, received }: SyncResult): Promise<void> {
  if (hasSent || received > 0 || !isWithin(LOOK_MS, readState(team).lookedAt)) await sync(team, remote, true);
}

async function sync(team: Team, remote: string, inBackground: boolean): Promise<string | undefined> {
  const { root } = team.repo;
  const state = { ...readState(team), lookedAt: Date.now() };
  async function exchange(): Promise<void> {
    const { shared } = sharingOf(team);
    const offer = async () => `${await tipOf(root, NOTES_REF)} ${shared.size}`;
    const offered = await offer();
    if (inBackground && offered === state.offered && isWithin(EXCHANGE_MS, state.exchangedAt)) return;
    const error = await exchangeNotes(root, remote, shared).then(() => undefined, errorMessage);
    Object.assign(state, { error, exchangedAt: Date.now(), offered: await offer() });
  }
  try {
    const isDone = await keepUp(team, { forMs: inBackground ? BACKGROUND_MS : FOREGROUND_MS, exchange });
    if (!isDone) saveCheckout(team.runtime.home, { root, isDue: true });
  } catch (error) {
    Object.assign(state, { error: errorMessage(error), offered: undefined });
  }
  writeAtomic(statePath(team), JSON.stringify(state));
  return notesProblem(team);
}
