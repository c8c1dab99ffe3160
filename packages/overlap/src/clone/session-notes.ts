// What the hooks remember about one session. Each fact is a file of its own, so that hooks running at once cannot
// undo each other.
import { existsSync, renameSync, rmSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { appendRecords, createOnce, digest, ifPresent, readIfPresent, touch, writeAtomic } from "@tracenote/state";
import { hashesOf } from "../lines/hash-lines.js";
import type { Snapshot } from "../lines/read-copy.js";
import { sessionDir } from "./clone-dir.js";

const RECENT_FILES_BYTES = 8192;

export type SessionNotes = ReturnType<typeof sessionNotes>;

export function sessionNotes(dir: string, id: string) {
  const path = (...names: string[]) => join(sessionDir(dir, id), ...names);
  const has = (name: string) => existsSync(path(name));
  const toldPath = (key: string) => path("told", digest(key));
  const snapshotPath = (file: string) => path("snapshots", digest(file));
  return {
    /** `true` only for the session's first prompt. */
    setTask: (task: string) => !has("task") && createOnce(path("task"), task),
    task: () => readIfPresent(path("task"))?.toString(),

    end: () => touch(path("ended")),
    reopen: () => has("ended") && ifPresent(() => unlinkSync(path("ended"))),
    hasEnded: () => has("ended"),

    /** The files that it has edited, or was about to. */
    addFile: (file: string) => appendRecords(path("files"), [{ file }]),
    recentFiles(): string[] {
      const tail = readIfPresent(path("files"))?.subarray(-RECENT_FILES_BYTES).toString() ?? "";
      const whole = tail.split("\n").filter((line) => line.startsWith('{"file":"') && line.endsWith('"}'));
      return [...new Set(whole.reverse())].map((line) => (JSON.parse(line) as { file: string }).file);
    },

    /** `true` for the one caller that is to tell the model. */
    tellOnce: (key: string) => !existsSync(toldPath(key)) && createOnce(toldPath(key)),
    wasTold: (key: string) => existsSync(toldPath(key)),
    /** After a compaction, the model has lost what it was told. Removing a folder would take a hook too long. */
    forgetTold: () => has("told") && renameSync(path("told"), path(`told-${Date.now()}-${process.pid}`)),

    warningPath: (key: string) => path("warned", digest(key)),
    /** From now on, the model has read every warning given so far. */
    markRead: (now: number) => has("warned") && writeAtomic(path("read"), String(now)),
    readAt: () => Number(readIfPresent(path("read"))?.toString() ?? 0),

    /** A file as this session last saw it, so that only a tool's own changes are put down to the tool. */
    saveSnapshot: (file: string, copy: Snapshot | undefined) =>
      writeAtomic(snapshotPath(file), `${copy?.stamp ?? ""}\n${copy?.lines.join(" ") ?? ""}`),
    /** It has no lines if the file had none to compare. */
    snapshot(file: string): Snapshot | undefined {
      const [stamp, hashes] = readIfPresent(snapshotPath(file))?.toString().split("\n") ?? [];
      return hashes === undefined ? undefined : { stamp, lines: hashesOf(hashes) };
    },
    dropSnapshots: () => rmSync(path("snapshots"), { recursive: true, force: true }),
  };
}
