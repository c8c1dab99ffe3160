// What a clone keeps of its own threads and claims, and of its teammates'.
import { closeSync, openSync, readSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Claim, ThreadRecord } from "@tracenote/schema";
import { ifPresent, listDir, readCache, writeAtomic } from "@tracenote/state";
import { UserError } from "@tracenote/terminal";

/** A thread that was recorded, or imported, in this clone. */
export interface OwnThread {
  /** As derived from the journal. */
  record: ThreadRecord;
  checkout: string;
  /** It may go to the remote. */
  isShared?: boolean;
  /** What the session did until then stays here, and only `part`, made from the rest, is shared. */
  privateUntil?: number;
  part?: ThreadRecord;
  /** Which of its files git ignores. Teammates never hear of those. */
  ignored?: string[];
  /** Its activity as teammates last heard of it. */
  announcedAt?: number;
  /** Its last prompt or edit. */
  workedAt?: number;
  /** The commands that began by then have been searched for edits. */
  inspectedAt?: number;
  /** By `tracenote close`. */
  closedAt?: number;
  note?: string;
  notedAt?: number;
}

export interface OwnClaim {
  claim: Claim;
  checkout: string;
}

/** One teammate's ref as it was last read. */
export interface Peer {
  commit: string;
  /** By its clock. */
  writtenAt: number;
  /** How far its clock is ahead of this one. */
  skewMs: number;
  /** By the id of the blob that holds each. */
  threads: Record<string, ThreadRecord>;
  claims: Claim[];
  /** What could not be read, and why. */
  problems: string[];
}

const VERSION = 1;

function folderOf<Value extends object>(folder: string) {
  const pathOf = (dir: string, name: string) => join(dir, folder, `${name}.json`);
  const load = (dir: string, name: string) => readCache<Value & { v?: number }>(pathOf(dir, name));
  const names = (dir: string) => listDir(join(dir, folder)).flatMap((file) => /^(.+)\.json$/.exec(file)?.[1] ?? []);
  const isNewer = (dir: string, name: string) => (load(dir, name)?.v ?? 0) > VERSION;
  const read = (dir: string, name: string): Value | undefined => {
    const value = load(dir, name);
    return value?.v === VERSION ? value : undefined;
  };
  return {
    names,
    read,
    isNewer,
    all: (dir: string) => names(dir).flatMap((name) => read(dir, name) ?? []) as Value[],
    write(dir: string, name: string, value: Value): void {
      if (isNewer(dir, name))
        throw new UserError(`${pathOf(dir, name)} is from a newer Tracenote, and is left as it is; upgrade this one.`);
      writeAtomic(pathOf(dir, name), JSON.stringify({ ...value, v: VERSION }));
    },
    remove: (dir: string, name: string) => rmSync(pathOf(dir, name), { force: true }),
  };
}

export const ownThreads = folderOf<OwnThread>("threads");
export const ownClaims = folderOf<OwnClaim>("claims");
const peerFiles = folderOf<Peer>("peers");

export const peers = {
  ...peerFiles,
  write: (dir: string, writer: string, { commit, ...rest }: Peer) => peerFiles.write(dir, writer, { commit, ...rest }),
  /** Reads only the start of the file, since the worker asks every few seconds. */
  commitOf(dir: string, writer: string): string | undefined {
    const fd = ifPresent(() => openSync(join(dir, "peers", `${writer}.json`), "r"));
    if (fd === undefined) return undefined;
    const start = Buffer.alloc(100);
    readSync(fd, start);
    closeSync(fd);
    return /^\{"commit":"(\w+)"/.exec(start.toString())?.[1];
  },
};

/** The record with what the person has added. A thread that was closed by hand opens again only with new work. */
export function recordOf({ record, note, closedAt, workedAt = 0 }: OwnThread): ThreadRecord {
  const closing = closedAt && closedAt >= workedAt && { closed_at: new Date(closedAt).toISOString(), stuck: undefined };
  return { ...record, note: note ?? record.note, ...closing };
}
