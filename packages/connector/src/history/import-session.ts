import { statSync, utimesSync } from "node:fs";
import type { AgentEvent, EventOf } from "@tracenote/schema";
import { ifPresent } from "@tracenote/state";
import { contextEvent } from "../hook/context-event.js";
import { appendEvents } from "../journal/append-events.js";
import { copyTranscripts } from "../journal/copy-transcripts.js";
import { journalPath } from "../journal/places.js";
import { prepareEvent } from "../journal/prepare-event.js";
import { ABANDONED_AFTER_MS, traceIdOf } from "../journal/trace-id.js";
import type { Runtime } from "../program/feature.js";
import type { CallOwners } from "./call-owners.js";
import type { SavedSession } from "./find-sessions.js";
import type { Folder } from "./folders.js";
import { skimJournal } from "./skim-journal.js";

export interface ImportedSession {
  id: string;
  change: "added" | "updated" | "unchanged" | "empty";
  /** No hook has seen it. */
  isHistory: boolean;
}

/**
 * Brings a session's journal up to date with its transcripts. The journal holds how far each was read, so an import
 * that is cut short goes on from there. The session is not marked as active, and so no background work sends or shares it.
 */
export function importSession(
  { home, env }: Runtime,
  session: SavedSession,
  folder: Folder,
  owners: CallOwners,
  onRead: (bytes: number) => void,
): ImportedSession {
  const { redactor } = folder.config;
  const id = traceIdOf(home, { host: session.host.name, sessionId: redactor.preview(session.head.sessionId, 200) });
  const calls = owners.track();
  let activity = 0;
  const see = (event: AgentEvent) => {
    calls.see(event);
    if (event.type === "prompt" || event.type === "llm_call" || event.type === "tool_start") activity++;
  };
  const path = journalPath(home, id);
  const before = ifPresent(() => statSync(path));
  const journal = skimJournal(home, id, see);
  const known = activity;
  const isHistory = journal.events.every((event) => event.type !== "context" || event.imported);

  const opening = openingEvents(session, folder, journal.events, env);
  appendEvents(home, id, opening);
  journal.events.push(...opening);
  journal.context ??= opening.find((event) => event.type === "context");
  const offsets = new Map<string, number>();
  copyTranscripts(home, journal, redactor, (events, cursor) => {
    events.forEach(see);
    onRead(cursor.offset - (offsets.get(cursor.path) ?? 0));
    offsets.set(cursor.path, cursor.offset);
  });
  const at = calls.settle();
  if (at !== undefined && isHistory) appendEvents(home, id, [{ type: "inherited", at, row: `copied until ${at}` }]);

  // A journal's time is that of the session's last sign of life, which an import is not.
  const lastLife = isHistory ? session.changedAt : (before?.mtimeMs ?? Date.now());
  if (Date.now() - lastLife >= ABANDONED_AFTER_MS) utimesSync(path, new Date(), new Date(lastLife));
  const change = activity === 0 ? "empty" : known === 0 ? "added" : activity > known ? "updated" : "unchanged";
  return { id, change, isHistory };
}

/** What tells the journal where the session ran and where its transcripts are, as far as it does not know yet. */
function openingEvents(
  { host, head, files }: SavedSession,
  { place, config, identity }: Folder,
  known: readonly AgentEvent[],
  env: Runtime["env"],
): AgentEvent[] {
  const { at, sessionId, branch } = head;
  const contexts = known.filter((event) => event.type === "context");
  const prepare = (event: Parameters<typeof prepareEvent>[0]) => prepareEvent(event, { ...config, ...place });
  const contextFor = (transcript: string | undefined): EventOf<"context"> => {
    const made = contextEvent(at, host, { sessionId, transcript, events: [] }, place, config, env);
    // A session that hooks recorded stays theirs, and still goes where it was recorded for.
    const latest = contexts.at(-1);
    if (latest) return { ...latest, local: { ...latest.local, transcript: made.local.transcript } };
    // The branch and the endpoint of today are not the session's.
    const local = { ...made.local, destination: undefined };
    return { ...made, imported: true, branch: branch && config.redactor.preview(branch, 4096), local };
  };

  const named = new Set(
    known.map((event) =>
      event.type === "context" ? event.local.transcript : "transcript" in event && event.transcript,
    ),
  );
  const events = files.flatMap(({ path, agentId, at }) => {
    if (named.has(path)) return [];
    return agentId
      ? prepare({ type: "subagent_start", at, row: "start", agent_id: agentId, transcript: path })
      : contextFor(path);
  });
  if (contexts.length === 0 && files.every(({ agentId }) => agentId)) events.unshift(contextFor(undefined));
  if (!known.some(({ type }) => type === "identity")) events.push(prepare({ type: "identity", at, ...identity() }));
  return events;
}
