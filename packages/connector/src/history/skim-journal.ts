import { type AgentEvent, agentEventSchema } from "@tracenote/schema";
import { readRecords } from "@tracenote/state";
import { asObject } from "../hosts/payload.js";
import { JOURNAL_VERSION } from "../journal/append-events.js";
import { journalPath } from "../journal/places.js";
import type { Journal } from "../journal/read-journal.js";

const KEPT = new Set<unknown>(["context", "identity", "subagent_start", "transcript_read"]);

/** A journal with only the events that say what to read next. The others go to `see`, unchecked, and are not kept. */
export function skimJournal(home: string, id: string, see: (event: AgentEvent) => void): Journal {
  const journal: Journal = { id, events: [], size: 0, skipped: { damaged: 0, newer: 0 } };
  for (const { value } of readRecords(journalPath(home, id))) {
    const line = asObject(value);
    if (!line) continue;
    if (Number(line.v) > JOURNAL_VERSION)
      throw new Error("Its journal was written by a newer version, and is left as it is; upgrade Tracenote.");
    if (!KEPT.has(line.type)) see(line as AgentEvent);
    const event = KEPT.has(line.type) ? agentEventSchema.safeParse(line).data : undefined;
    if (event) journal.events.push(event);
    if (event?.type === "context") journal.context = event;
  }
  return journal;
}
