import { statSync, utimesSync } from "node:fs";
import { errorCode, logFault } from "@tracenote/state";
import { loadConfig } from "../config/load-config.js";
import type { Runtime } from "../program/feature.js";
import { gitIdentity } from "../repo/identity.js";
import { appendEvents } from "./append-events.js";
import { copyTranscripts } from "./copy-transcripts.js";
import { journalPath } from "./places.js";
import type { Journal } from "./read-journal.js";
import { ABANDONED_AFTER_MS } from "./trace-id.js";

/** These may pass, so the work must be tried again. */
const PASSING_FAULTS = ["ENOSPC", "EDQUOT", "EROFS", "EIO", "EMFILE", "ENFILE", "EBUSY"];

/**
 * Adds to a journal what a hook has no time for: who the user is, and what the transcript holds.
 * A transcript that can never be read is only logged, so that the rest of the trace is still delivered.
 */
export function completeJournal({ home, env, checker }: Runtime, journal: Journal): void {
  const { id, context, events } = journal;
  if (!context) return;
  const folder = context.local.checkout ?? context.local.root;
  const { redactor } = loadConfig(home, folder, env, checker);
  const path = journalPath(home, id);
  const { atime, mtime } = statSync(path);
  try {
    if (!events.some(({ type }) => type === "identity")) {
      const { user, email } = gitIdentity(folder);
      const clean = (text: string | undefined) => text && redactor.preview(text, 200);
      appendEvents(home, id, [{ type: "identity", at: context.at, user: clean(user), email: clean(email) }]);
    }
    copyTranscripts(home, journal, redactor);
  } catch (error) {
    if (PASSING_FAULTS.includes(errorCode(error) ?? "")) throw error;
    logFault(home, `transcript of ${id}`, error, redactor);
  }
  // These additions are no sign of life, and must not make an abandoned session look as if it ran.
  if (Date.now() - mtime.getTime() >= ABANDONED_AFTER_MS) utimesSync(path, atime, mtime);
}
