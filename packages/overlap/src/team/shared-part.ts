// Which of a session may leave this machine: only what came after the person knew of sharing, and had not opted out.
import { statSync } from "node:fs";
import { activePath, buildTrace, journalPath, type Session } from "@tracenote/connector";
import type { ThreadRecord } from "@tracenote/schema";
import { hasOptedOut, toldAt, wasAskedFor } from "../clone/sharing-notes.js";
import { buildThread, isEmpty } from "../threads/build-thread.js";
import type { Team } from "./open-team.js";
import type { OwnThread } from "./team-files.js";

/** The event whose hook gave the notice is a little older than the notice. */
const NOTICE_MS = 5000;

/** When a hook last ran for a session, by this machine's clock; 0 if that was long ago. */
export function hookedAt({ runtime }: Team, { id, context }: Session): number {
  return context.imported ? 0 : (statSync(activePath(runtime.home, id), { throwIfNoEntry: false })?.mtimeMs ?? 0);
}

type Sharing = Pick<OwnThread, "isShared" | "privateUntil" | "part">;

export function sharingFor(team: Team, session: Session, record: ThreadRecord, before: Sharing = {}): Sharing {
  const { dir, settings, runtime } = team;
  if (hasOptedOut(dir, settings))
    return { isShared: false, privateUntil: Date.parse(record.last_activity_at), part: undefined };

  let { privateUntil } = before;
  if (!before.isShared) {
    const told = settings.shares ? toldAt(dir) : undefined;
    if (told === undefined || hookedAt(team, session) < told) return { isShared: false, privateUntil };
    const knewAt = told - (wasAskedFor(dir) ? 0 : NOTICE_MS);
    const beganAt = statSync(journalPath(runtime.home, session.id)).birthtimeMs;
    if (beganAt < knewAt) privateUntil = Math.max(privateUntil ?? 0, knewAt);
  }
  const part = privateUntil === undefined ? undefined : threadAfter(session, privateUntil);
  return { isShared: privateUntil === undefined || part !== undefined, privateUntil, part };
}

function threadAfter(session: Session, time: number): ThreadRecord | undefined {
  const events = session.journal.events.filter(
    ({ type, at }) => at > time || type === "context" || type === "identity",
  );
  const trace = buildTrace(session.id, events);
  const part = trace && buildThread({ ...session, trace, journal: { ...session.journal, events } });
  return part && !isEmpty(part) ? part : undefined;
}
