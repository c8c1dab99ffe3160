// What the hooks remember about one session. Each fact is a file of its own, so that hooks running at once cannot
// undo each other, and none reads more as the session grows.
import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { appendRecords, createOnce, digest, readIfPresent, readRecords, touch, writeAtomic } from "@tracenote/state";
import { sessionDir } from "./clone-dir.js";

const RECENT_FILES_BYTES = 8192;

export type SessionNotes = ReturnType<typeof sessionNotes>;

export function sessionNotes(dir: string, id: string) {
  const path = (...names: string[]) => join(sessionDir(dir, id), ...names);
  const timeOf = (name: string) => statSync(path(name), { throwIfNoEntry: false })?.mtimeMs;
  const toldPath = (key: string) => path("told", digest(key));
  const snapshotPath = (file: string) => path("snapshots", digest(file));
  return {
    /** `true` only for the session's first prompt. */
    setTask: (task: string) => timeOf("task") === undefined && createOnce(path("task"), task),
    task: () => readIfPresent(path("task"))?.toString(),

    end: () => touch(path("ended")),
    reopen: () => timeOf("ended") !== undefined && rmSync(path("ended"), { force: true }),
    hasEnded: () => timeOf("ended") !== undefined,

    /** The files that it has edited, or was about to. */
    addFile: (file: string) => appendRecords(path("files"), [{ file }]),
    recentFiles(): string[] {
      const size = statSync(path("files"), { throwIfNoEntry: false })?.size;
      const records = size ? [...readRecords(path("files"), Math.max(0, size - RECENT_FILES_BYTES))] : [];
      return [...new Set(records.reverse().flatMap(({ value }) => (value as { file?: string })?.file ?? []))];
    },

    /** `true` for the one caller that is to tell the model. */
    tellOnce: (key: string) => createOnce(toldPath(key)),
    wasTold: (key: string) => statSync(toldPath(key), { throwIfNoEntry: false }) !== undefined,
    /** After a compaction, the model has lost what it was told. */
    forgetTold: () => rmSync(path("told"), { recursive: true, force: true }),

    warningPath: (key: string) => path("warned", digest(key)),
    /** From now on, the model has read every warning given so far. */
    markRead: (now: number) => timeOf("warned") !== undefined && writeAtomic(path("read"), String(now)),
    readAt: () => Number(readIfPresent(path("read"))?.toString() ?? 0),

    /** A file's line hashes before a tool ran; "" if it has no lines to compare. */
    saveSnapshot: (file: string, hashes: string) => writeAtomic(snapshotPath(file), hashes),
    snapshot: (file: string) => readIfPresent(snapshotPath(file))?.toString(),
    dropSnapshots: () => rmSync(path("snapshots"), { recursive: true, force: true }),
  };
}
