import { statSync } from "node:fs";
import type { Redactor } from "@tracenote/redact";
import type { AgentEvent, EventOf } from "@tracenote/schema";
import { ifPresent } from "@tracenote/state";
import type { Host, TranscriptFile } from "../hosts/host.js";
import { hostNamed } from "../hosts/hosts.js";
import { asObject } from "../hosts/payload.js";
import { appendEvents } from "./append-events.js";
import { pausedTimes } from "./pauses.js";
import { prepareEvent } from "./prepare-event.js";
import type { Journal } from "./read-journal.js";
import { readTranscript } from "./read-transcript.js";

const EVENTS_PER_WRITE = 1000;
/** Until it is written, an event keeps its whole row in memory. */
const BYTES_PER_WRITE = 1024 * 1024;

/**
 * Appends to a journal what its host's transcripts have gained: hosts delete old transcripts, and a trace must outlive them.
 * It needs no lock. Each write ends with its cursor, and rows that two processes both copy count once.
 */
export function copyTranscripts(
  home: string,
  journal: Journal,
  redactor: Redactor,
  onWrite?: (events: readonly AgentEvent[], cursor: EventOf<"transcript_read">) => void,
): void {
  const { context } = journal;
  const host = hostNamed(context?.host);
  if (!context || !host) return;
  const cursors = new Map<string, EventOf<"transcript_read">>();
  const paths = new Set<string>();
  const sessionId = context.session_id;
  const apart = new Map<string, TranscriptFile>();
  for (const event of journal.events) {
    if (event.type === "subagent_start" && event.transcript)
      apart.set(event.transcript, { path: event.transcript, sessionId, agentId: event.agent_id });
    if (event.type === "transcript_read") cursors.set(event.path, event);
    if (event.type === "context" && event.local.transcript) paths.add(event.local.transcript);
  }

  const wasPaused = pausedTimes(home);
  const how = { redactor, previews: context.previews, root: context.local.root };
  for (const file of [...[...paths].flatMap((path) => host.transcripts({ path, sessionId })), ...apart.values()]) {
    for (const { found, cursor } of newRows(host, file, cursors.get(file.path))) {
      const events = found
        .filter(({ event }) => !wasPaused(event.at))
        .map(({ event, cwd }): AgentEvent => prepareEvent(event, { ...how, cwd: cwd ?? context.cwd }));
      // The state holds ids, which are the host's text like any other.
      appendEvents(home, journal.id, [
        ...events,
        { ...(prepareEvent(cursor, { ...how, cwd: "" }) as typeof cursor), path: file.path },
      ]);
      onWrite?.(events, cursor);
    }
  }
}

function* newRows(host: Host, file: TranscriptFile, last: EventOf<"transcript_read"> | undefined) {
  const stats = ifPresent(() => statSync(file.path));
  if (!stats?.isFile() || stats.size === last?.offset) return;
  // A file that has shrunk was written anew.
  const from = last && last.offset < stats.size ? last : undefined;
  const state = structuredClone(from?.state ?? {});
  let saved = from?.offset ?? 0;
  let offset = saved;
  let found: { event: ReturnType<Host["readRow"]>[number]; cwd?: string }[] = [];
  const cursor = (): EventOf<"transcript_read"> => ({
    type: "transcript_read",
    at: Date.now(),
    path: file.path,
    offset,
    state,
  });

  for (const { value, end } of readTranscript(file.path, offset)) {
    offset = end;
    const row = asObject(value);
    if (!row) continue;
    const cwd = typeof row.cwd === "string" ? row.cwd : undefined;
    for (const event of host.readRow(row, state, file)) found.push({ event, cwd });
    if (found.length < EVENTS_PER_WRITE && offset - saved < BYTES_PER_WRITE) continue;
    yield { found, cursor: cursor() };
    found = [];
    saved = offset;
  }
  if (offset > saved) yield { found, cursor: cursor() };
}
