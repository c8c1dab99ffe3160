import type { ThreadRecord } from "@tracenote/schema";
import { hasOptedOut } from "../clone/sharing-notes.js";
import { ownRevision } from "../team/change-team.js";
import type { Team } from "../team/open-team.js";
import { type OwnThread, ownClaims, ownThreads, recordOf } from "../team/team-files.js";
import { CLAIMS_FILE, REF_LIMITS, threadFile } from "./ref-format.js";

/** Changes whenever {@link outgoingFiles} may have, and costs next to nothing. */
export function outgoingKey({ dir, settings }: Team): string {
  return [ownRevision(dir), hasOptedOut(dir, settings), settings.remote, settings.refPrefix].join(" ");
}

/** All that this clone shares, by path. Past the limits that teammates read, the oldest threads stay behind. */
export function outgoingFiles({ dir, settings }: Team): Map<string, string> {
  const files = new Map<string, string>();
  if (hasOptedOut(dir, settings)) return files;
  const claims = ownClaims
    .all(dir)
    .flatMap(({ claim, checkout }) => (checkout && Date.parse(claim.expires_at) > Date.now() ? claim : []));
  if (claims.length > 0) files.set(CLAIMS_FILE, JSON.stringify(claims.slice(0, REF_LIMITS.claims)));

  const records = ownThreads.all(dir).flatMap((own) => (own.isShared ? sharedRecord(own) : []));
  records.sort((a, b) => Date.parse(b.last_activity_at) - Date.parse(a.last_activity_at));
  let room = REF_LIMITS.bytes - 2 * REF_LIMITS.fileBytes;
  for (const record of records.slice(0, REF_LIMITS.files - 2)) {
    const text = JSON.stringify(record);
    room -= Buffer.byteLength(text);
    if (room > 0) files.set(threadFile(record.id), text);
  }
  return files;
}

/** A file that git ignores is this person's own: neither its name nor its lines' hashes leave. */
function sharedRecord(own: OwnThread): ThreadRecord {
  const isNotePrivate = (own.notedAt ?? 0) < (own.privateUntil ?? 0);
  const record = recordOf({ ...own, record: own.part ?? own.record, note: isNotePrivate ? undefined : own.note });
  const ignored = new Set(own.ignored);
  if (ignored.size === 0) return record;
  const isShared = (path: string) => !ignored.has(path);
  const withoutNames = (text: string, max: number) =>
    [...ignored].reduce((rest, path) => rest.replaceAll(path, "[ignored]"), text).slice(0, max);
  return {
    ...record,
    files_touched: record.files_touched.filter(isShared),
    edits: record.edits.filter(({ path }) => isShared(path)),
    narrative: withoutNames(record.narrative, 1000),
    handoff_summary: withoutNames(record.handoff_summary, 1000),
    failed_approaches: record.failed_approaches.map((approach) => ({
      ...approach,
      description: withoutNames(approach.description, 300),
      files_tried: approach.files_tried.filter(isShared),
    })),
  };
}
