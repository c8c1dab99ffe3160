import { errorMessage } from "@tracenote/state";
import type { Host } from "../hosts/host.js";
import { HOSTS } from "../hosts/hosts.js";
import type { Runtime } from "../program/feature.js";
import { CallOwners } from "./call-owners.js";
import { findSessions, type SkippedFile } from "./find-sessions.js";
import { folderReader } from "./folders.js";
import { type ImportedSession, importSession } from "./import-session.js";

export interface HistoryOptions {
  hosts?: readonly Host[];
  /** Leaves out the sessions whose transcripts have not changed since this time, in milliseconds. */
  since?: number;
  onProgress?(progress: { bytes: number; totalBytes: number }): void;
}

export interface HistoryResult {
  sessions: (ImportedSession & { host: string; bytes: number })[];
  skipped: SkippedFile[];
}

/** Turns the transcripts in the person's home into journals. A file that cannot be read is skipped; a failed write throws. */
export function importHistory(
  runtime: Runtime,
  { hosts = HOSTS, since = 0, onProgress }: HistoryOptions = {},
): HistoryResult {
  const result: HistoryResult = { sessions: [], skipped: [] };
  const saved = hosts
    .flatMap((host) => findSessions(host, runtime.env, (file) => result.skipped.push(file)))
    .filter(({ changedAt }) => changedAt >= since);
  const totalBytes = saved.reduce((sum, { bytes }) => sum + bytes, 0);
  const folderAt = folderReader(runtime);
  const owners = new CallOwners();

  let bytes = 0;
  for (const session of saved) {
    const end = bytes + session.bytes;
    const advance = (count: number) => {
      bytes = Math.min(end, bytes + count);
      onProgress?.({ bytes, totalBytes });
    };
    try {
      const imported = importSession(runtime, session, folderAt(session.head.cwd ?? ""), owners, advance);
      result.sessions.push({ ...imported, host: session.host.name, bytes: session.bytes });
    } catch (error) {
      if (isFailedWrite(error, runtime.home)) throw error;
      result.skipped.push({ path: session.files[0]?.path ?? "", reason: errorMessage(error) });
    }
    advance(session.bytes);
  }
  return result;
}

/** Every other session would fail in the same way. */
function isFailedWrite(error: unknown, home: string): boolean {
  const { code, syscall, path } = error as NodeJS.ErrnoException;
  return code === "ENOSPC" || syscall === "write" || path?.startsWith(home) === true;
}
