import { statSync } from "node:fs";
import { loadConfig } from "../config/load-config.js";
import type { Runtime, Session } from "../program/feature.js";
import { buildTrace } from "../trace/build-trace.js";
import { noteNewerJournal } from "./newer-journals.js";
import { journalPath } from "./places.js";
import { type Journal, readJournal } from "./read-journal.js";

/** How long ago a journal was last written. */
export function idleTime(home: string, id: string): number {
  return Date.now() - (statSync(journalPath(home, id), { throwIfNoEntry: false })?.mtimeMs ?? 0);
}

/** A session as its journal stands; `undefined` if the journal holds no trace. */
export function readSession(
  { home, env, checker }: Runtime,
  id: string,
  journal: Journal = readJournal(home, id),
): Session | undefined {
  const { context, events, skipped } = journal;
  if (skipped.newer > 0) noteNewerJournal(home, id);
  const trace = buildTrace(id, events, { idleMs: idleTime(home, id) });
  if (!context || !trace) return undefined;
  return {
    id,
    journal,
    context,
    trace,
    config: loadConfig(home, context.local.checkout ?? context.local.root, env, checker),
  };
}
