import { statSync } from "node:fs";
import { digest } from "@tracenote/state";
import { journalPath } from "./places.js";

const UUID = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

/** A session with no event for this long is taken to be over. */
export const ABANDONED_AFTER_MS = 24 * 3_600_000;

export interface SessionKey {
  host: string;
  /** Redacted. */
  sessionId: string;
  /** Set when the id is made from a process id: the folder that the session runs in. */
  reusedIn?: string;
}

/** A session's UUID is its trace's id. Any other id gets a suffix that makes it safe as a file name and unique in a team. */
export function traceIdOf(home: string, { host, sessionId, reusedIn }: SessionKey): string {
  if (UUID.test(sessionId)) return sessionId;
  const stem = sessionId.replace(/[^\w-]/g, "_").slice(0, 60);
  const machine = process.getBuiltinModule?.("node:os").hostname() ?? "";
  for (let generation = 0; ; generation++) {
    const id = `${stem}-${digest([host, sessionId, machine, home, reusedIn, generation].join("\0")).slice(0, 10)}`;
    const last =
      reusedIn === undefined ? undefined : statSync(journalPath(home, id), { throwIfNoEntry: false })?.mtimeMs;
    if (last === undefined || Date.now() - last < ABANDONED_AFTER_MS) return id;
  }
}
