import { rmSync } from "node:fs";
import { type Claim, THREAD_LIMITS, type Thread, type ThreadRecord } from "@tracenote/schema";
import { UserError } from "@tracenote/terminal";
import { sessionDir } from "../clone/clone-dir.js";
import { leaveHandover } from "../clone/handover.js";
import { sessionNotes } from "../clone/session-notes.js";
import { shareableText } from "../threads/shareable-text.js";
import { cardOf } from "./build-index.js";
import { changeTeam } from "./change-team.js";
import type { Team } from "./open-team.js";
import { readThreads } from "./read-team.js";
import { type OwnThread, ownClaims, ownThreads } from "./team-files.js";

/** The thread whose id begins with `prefix`. With none, this checkout's latest, an unfinished one if there is any. */
export function findThread(team: Team, prefix?: string): Thread {
  const threads = readThreads(team);
  if (prefix === undefined) {
    const here = threads.filter(({ id, local }) => local && ownThreads.read(team.dir, id)?.checkout === team.repo.root);
    const latest = here.find(({ status }) => status === "open" || status === "stuck") ?? here[0];
    if (latest) return latest;
    throw new UserError("No thread has been recorded in this checkout yet.");
  }
  const found = threads.filter(({ id }) => prefix !== "" && id.startsWith(prefix));
  const [only] = found.length > 1 ? found.filter(({ id }) => id === prefix) : found;
  if (only) return only;
  const ids = found.slice(0, 6).map(({ id }) => id);
  throw new UserError(
    ids.length > 0
      ? [`"${prefix}" begins the ids of several threads; give more of it:`, ...ids].join("\n  ")
      : `No thread's id begins with "${prefix}"; \`tracenote threads\` shows them.`,
  );
}

/** Closes a thread of this clone, stuck or not, and releases its claims. A later prompt or edit opens it again. */
export async function closeThread(team: Team, prefix?: string, note?: string): Promise<Thread> {
  const thread = await mark(team, prefix, { closedAt: Date.now(), ...noteOf(team, note) }, (id) => {
    for (const { claim } of ownClaims.all(team.dir)) if (claim.thread_id === id) ownClaims.remove(team.dir, claim.id);
  });
  sessionNotes(team.dir, thread.id).end();
  return thread;
}

/** Leaves a handoff note on a thread of this clone: by default, the latest. It replaces an earlier note. */
export function leaveNote(team: Team, note: string, prefix?: string): Promise<Thread> {
  if (!note.trim()) throw new UserError("The note is empty.");
  return mark(team, prefix, noteOf(team, note));
}

/** The next session that starts in this checkout is told about the thread, and joins its resume chain. */
export function handOver(team: Team, thread: Thread): void {
  leaveHandover(team.dir, team.repo.root, cardOf(thread));
}

/**
 * Adds threads and claims from another tool, already redacted, and gives how many were new or newer.
 * They stay on this machine until `sync --earlier`.
 */
export function importThreads(team: Team, records: readonly ThreadRecord[], claims: readonly Claim[] = []) {
  const { dir } = team;
  return changeTeam(team, (announce) => {
    const newRecords = records.filter(
      ({ id, last_activity_at }) => last_activity_at > (ownThreads.read(dir, id)?.record.last_activity_at ?? ""),
    );
    const newClaims = claims.filter(({ id }) => !ownClaims.read(dir, id));
    if (newRecords.length + newClaims.length > 0) announce("own");
    for (const record of newRecords)
      ownThreads.write(dir, record.id, { ...ownThreads.read(dir, record.id), record, checkout: "" });
    // With no checkout, a claim is someone else's to every session here.
    for (const claim of newClaims) ownClaims.write(dir, claim.id, { claim, checkout: "" });
    return { threads: newRecords.length, claims: newClaims.length };
  });
}

function noteOf({ config }: Team, note: string | undefined): Pick<OwnThread, "note" | "notedAt"> {
  return note
    ? { note: shareableText(config.redactor.preview(note, 20_000), THREAD_LIMITS.summary), notedAt: Date.now() }
    : {};
}

async function mark(team: Team, prefix: string | undefined, marks: Partial<OwnThread>, also?: (id: string) => void) {
  const { id, user } = findThread(team, prefix);
  await changeTeam(team, (announce) => {
    const own = ownThreads.read(team.dir, id);
    if (!own) {
      throw new UserError(
        `Thread ${id} is from another clone (${user}), and only that clone can change it. \`tracenote resume-thread ${id}\` takes it over.`,
      );
    }
    announce("own");
    ownThreads.write(team.dir, id, { ...own, ...marks });
    also?.(id);
  });
  return findThread(team, id);
}

/** Deletes threads of this clone. The next sync takes them off the remote, history included. */
export function forgetThreads(team: Team, ids: readonly string[]): Promise<void> {
  return changeTeam(team, (announce) => {
    announce("own");
    for (const id of ids) {
      ownThreads.remove(team.dir, id);
      rmSync(sessionDir(team.dir, id), { recursive: true, force: true });
    }
  });
}
