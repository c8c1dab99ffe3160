import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { readCache, readIfPresent, writeAtomic } from "@tracenote/state";
import { WRITER } from "./ref-format.js";

export interface Pushed {
  /** Where it went, and under which name. */
  target: string;
  commit: string;
  /** How many commits the ref has. */
  depth: number;
  /** A digest of each file. */
  files: Record<string, string>;
  at: number;
}

/** How a clone's syncing stands. Losing it only makes the next sync send everything. */
export interface SyncState {
  pushed?: Pushed;
  /** The {@link outgoingKey} of the last sync that succeeded, and of the last that was tried. */
  sent?: string;
  tried?: string;
  triedAt?: number;
  /** When the remote's refs were last listed and read, and where that was. */
  listed?: { at: number; place: string };
  failures?: number;
  error?: string;
}

const statePath = (dir: string) => join(dir, "sync.json");
export const syncLockPath = (dir: string) => join(dir, "sync.lock");

export const readSyncState = (dir: string) => readCache<SyncState>(statePath(dir)) ?? {};
export const saveSyncState = (dir: string, state: SyncState) => writeAtomic(statePath(dir), JSON.stringify(state));

/** This clone's name among the writers. Call it with the sync lock held. */
export function writerOf(dir: string): string {
  const path = join(dir, "writer");
  const known = readIfPresent(path)?.toString() ?? "";
  if (WRITER.test(known)) return known;
  const writer = randomBytes(8).toString("hex");
  writeAtomic(path, writer);
  return writer;
}
