import { statSync } from "node:fs";
import { join } from "node:path";
import { digest, ifPresent, readCache, writeAtomic } from "@tracenote/state";
import { hostNamed } from "../hosts/hosts.js";
import { JOURNAL_VERSION } from "../journal/append-events.js";
import { journalPath } from "../journal/places.js";
import { idleTime } from "../journal/read-session.js";
import { ABANDONED_AFTER_MS } from "../journal/trace-id.js";

/** How far the background work on a session has come. Losing it only makes that work happen again. */
export interface Progress {
  /** The session's {@link stampOf} when all features had taken it in. */
  stamp?: string;
  transcript?: { host: string; path: string; sessionId: string };
  isOver?: boolean;
  /** A digest of the trace as it was last put in the outbox. */
  sent?: string;
  /** The endpoint for which the trace is due but not yet in the outbox. */
  owedTo?: string;
}

export const progressPath = (home: string, id: string) => join(home, "progress", `${id}.json`);

export function readProgress(home: string, id: string): Progress {
  return readCache<Progress>(progressPath(home, id)) ?? {};
}

export function saveProgress(home: string, id: string, progress: Progress): void {
  writeAtomic(progressPath(home, id), JSON.stringify(progress));
}

const sizeOf = (path: string) => ifPresent(() => statSync(path).size) ?? 0;

/** Tells, without reading it, whether a session's transcripts have changed. */
export function transcriptStamp({ transcript }: Progress): string {
  const files = transcript ? (hostNamed(transcript.host)?.transcripts(transcript) ?? []) : [];
  return digest(files.map(({ path }) => sizeOf(path)).join());
}

export function stampOf(home: string, id: string, transcripts: string): string {
  return `${JOURNAL_VERSION} ${sizeOf(journalPath(home, id))} ${transcripts} ${idleTime(home, id) >= ABANDONED_AFTER_MS}`;
}
