import type { AgentEvent } from "@tracenote/schema";
import { appendRecords } from "@tracenote/state";
import { journalPath } from "./places.js";

export const JOURNAL_VERSION = 1;

/** The events must already be redacted. Each line carries the format's version, since two releases may share a journal. */
export function appendEvents(home: string, id: string, events: readonly AgentEvent[]): void {
  if (events.length === 0) return;
  appendRecords(
    journalPath(home, id),
    events.map((event) => ({ v: JOURNAL_VERSION, ...event })),
  );
}
