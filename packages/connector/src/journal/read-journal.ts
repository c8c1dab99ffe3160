import { type AgentEvent, agentEventSchema, type EventOf } from "@tracenote/schema";
import { readRecords } from "@tracenote/state";
import { asObject } from "../hosts/payload.js";
import { JOURNAL_VERSION } from "./append-events.js";
import { journalPath } from "./places.js";

export interface Journal {
  id: string;
  /** In the order written. */
  events: AgentEvent[];
  /** The latest context, which holds the current branch. Absent if no event could be read. */
  context?: EventOf<"context">;
  /** Bytes read. */
  size: number;
  /** Lines that could not be read. They stay in the file. */
  skipped: { damaged: number; newer: number };
}

export function readJournal(home: string, id: string): Journal {
  return readOn(home, { id, events: [], size: 0, skipped: { damaged: 0, newer: 0 } });
}

/** Adds what has been appended since the journal was read. */
export function readOn(home: string, journal: Journal): Journal {
  for (const { value, end } of readRecords(journalPath(home, journal.id), journal.size)) {
    journal.size = end;
    const isNewer = Number(asObject(value)?.v) > JOURNAL_VERSION;
    const event = isNewer ? undefined : agentEventSchema.safeParse(value).data;
    if (!event) journal.skipped[isNewer ? "newer" : "damaged"]++;
    else journal.events.push(event);
    if (event?.type === "context") journal.context = event;
  }
  return journal;
}
