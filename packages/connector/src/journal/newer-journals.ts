import { existsSync } from "node:fs";
import { join } from "node:path";
import { listDir, logFault, touch } from "@tracenote/state";
import { JOURNAL_VERSION } from "./append-events.js";
import { journalPath } from "./places.js";

/** Named for the version that could not read them, so that an upgrade ends the warning. */
const notesDir = (home: string) => join(home, "cache", `newer-than-v${JOURNAL_VERSION}`);

/** Remembers that a journal has lines from a later release, since a journal that has not changed is not read again. */
export function noteNewerJournal(home: string, id: string): void {
  try {
    touch(join(notesDir(home), id));
  } catch (error) {
    logFault(home, `journal ${id}`, error);
  }
}

/** What to tell the person, if a later release wrote to any of their journals. */
export function newerJournalsWarning(home: string): string | undefined {
  const [first, ...others] = listDir(notesDir(home)).filter((id) => existsSync(journalPath(home, id)));
  if (!first) return undefined;
  const sessions = others.length > 0 ? `${first} and ${others.length} more` : first;
  return `A newer Tracenote wrote to session ${sessions}. Its events are left as they are and not shown; upgrade to read them.`;
}
