import { closeSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { type Env, errorMessage, MAX_RECORD_BYTES } from "@tracenote/state";
import type { Host, Payload, TranscriptHead } from "../hosts/host.js";
import { asObject } from "../hosts/payload.js";
import { readTranscript } from "../journal/read-transcript.js";

/** A session that a host has kept. */
export interface SavedSession {
  host: Host;
  /** Of its earliest file. */
  head: TranscriptHead;
  files: (TranscriptHead & { path: string })[];
  /** With its subagents' files. */
  bytes: number;
  createdAt: number;
  changedAt: number;
}

export interface SkippedFile {
  path: string;
  reason: string;
}

/** A host's sessions, oldest first, so that a fork comes after its parent. It reads only the start of each file. */
export function findSessions(host: Host, env: Env, onSkip: (file: SkippedFile) => void): SavedSession[] {
  const sessions = new Map<string, SavedSession>();
  for (const path of host.history(env)) {
    try {
      const head = headOf(host, path);
      if (!head) continue;
      const file = { ...head, path };
      const stats = host.transcripts(file).flatMap((part) => statSync(part.path, { throwIfNoEntry: false }) ?? []);
      const createdAt = stats[0]?.birthtimeMs || stats[0]?.mtimeMs || 0;
      const session = sessions.get(head.sessionId) ?? { host, head, files: [], bytes: 0, createdAt, changedAt: 0 };
      sessions.set(head.sessionId, session);
      session.files.push(file);
      if (head.at < session.head.at) session.head = head;
      for (const { size, mtimeMs } of stats) {
        session.bytes += size;
        session.changedAt = Math.max(session.changedAt, mtimeMs);
      }
    } catch (error) {
      onSkip({ path, reason: errorMessage(error) });
    }
  }
  // Files that were restored or copied together have one time of birth, and then the fork is taken to be the longer.
  return [...sessions.values()].sort((a, b) => a.head.at - b.head.at || a.createdAt - b.createdAt || a.bytes - b.bytes);
}

/** `undefined` for a transcript in which nothing happened. Throws if the file cannot be read as one. */
function headOf(host: Host, path: string): TranscriptHead | undefined {
  const stats = statSync(path);
  // A folder is listed only if it could not be read, and this throws the reason.
  if (stats.isDirectory()) readdirSync(path);
  if (!stats.isFile() || stats.size === 0) return undefined;
  if (path.endsWith(".zst")) throw new Error("It is compressed; unpack it with `unzstd`.");
  if (path.endsWith(".json") && stats.size > MAX_RECORD_BYTES)
    throw new Error(`It is one JSON document, over the limit of ${MAX_RECORD_BYTES >> 20} MB.`);
  if (path.endsWith(".jsonl") && isUtf16(path)) throw new Error("It was saved as UTF-16; save it as UTF-8.");

  let hasRows = false;
  function* rows(): Generator<Payload> {
    for (const { value } of readTranscript(path)) {
      const row = asObject(value);
      hasRows ||= row !== undefined;
      if (row) yield row;
    }
  }
  const head = host.readHead(rows(), path);
  if (!hasRows) throw new Error("It holds no JSON that can be read.");
  return head;
}

function isUtf16(path: string): boolean {
  const start = Buffer.alloc(4, 1);
  const fd = openSync(path, "r");
  try {
    readSync(fd, start);
  } finally {
    closeSync(fd);
  }
  return start.filter((byte) => byte === 0).length === 2 || [0xfffe, 0xfeff].includes(start.readUInt16BE());
}
