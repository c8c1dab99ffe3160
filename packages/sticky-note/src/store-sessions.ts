import { join } from "node:path";
import { appendEvents, readJournal } from "@tracenote/connector";
import type { Team } from "@tracenote/overlap";
import type { AgentEvent } from "@tracenote/schema";
import { digest, readCache, writeAtomic } from "@tracenote/state";
import type { Cleaner } from "./convert/cleaner.js";
import { type AuditedSession, toEvents } from "./convert/to-events.js";

/** Turns audited sessions into journals, and counts the audit lines that were read and those that were new. */
export function storeSessions(
  { runtime, repo, dir, config }: Team,
  sessions: readonly AuditedSession[],
  clean: Cleaner,
): { found: number; added: number } {
  // A trace takes its thread's id. An audit log may be imported without its threads, so the first choice is kept.
  const idsPath = join(dir, "sticky-note-sessions.json");
  const ids = new Map(readCache<[string, string][]>(idsPath));
  const journals = sessions.map((session) => {
    const key = digest(session.id);
    const id = ids.get(key) ?? (session.thread ? clean.id(session.thread.id) : `sticky-${key}`);
    ids.set(key, id);
    return { id, session };
  });
  if (journals.length > 0) writeAtomic(idsPath, JSON.stringify([...ids]));

  const count = { found: 0, added: 0 };
  for (const { id, session } of journals) {
    const events = toEvents(session, { root: repo.root, previews: config.previews }, clean);
    const missing = missingFrom(readJournal(runtime.home, id).events, events);
    appendEvents(runtime.home, id, missing);
    count.found += events.filter(isAuditLine).length;
    count.added += missing.filter(isAuditLine).length;
  }
  return count;
}

const isAuditLine = ({ type }: AgentEvent) => type !== "context" && type !== "identity";

/** Events are told apart by type and time, which no redaction changes. */
function missingFrom(journal: readonly AgentEvent[], events: readonly AgentEvent[]): AgentEvent[] {
  const keyOf = (event: AgentEvent) => (isAuditLine(event) ? `${event.type} ${event.at}` : event.type);
  const stored = new Map<string, number>();
  for (const key of journal.map(keyOf)) stored.set(key, (stored.get(key) ?? 0) + 1);
  return events.filter((event) => {
    const left = stored.get(keyOf(event)) ?? 0;
    stored.set(keyOf(event), left - 1);
    return left <= 0;
  });
}
