import { statSync } from "node:fs";
import { journalIds, journalPath, type Runtime, readSession, type Session } from "@tracenote/connector";
import picomatch from "picomatch";
import { type AuditEntry, auditEntries } from "./audit-entries.js";

/** Every filter that is given must hold. */
export interface AuditQuery {
  /** Git's `user.name` or `user.email`, in any case. */
  user?: string;
  /** A file, a folder or a glob, relative to the repo's root. */
  file?: string;
  /** The start of a trace's id, or of the host's own session id. */
  session?: string;
  /** The host's name for the tool, in any case, or a kind such as `shell` or `edit`. */
  tool?: string;
  types?: readonly AuditEntry["type"][];
  /** The root of a checkout. */
  root?: string;
  /** ISO 8601. `since` is inclusive and `until` is not. */
  since?: string;
  until?: string;
  /** Keeps only the latest entries. */
  limit?: number;
}

/** A host's clock and the disk's can differ. */
const CLOCK_SLACK_MS = 86_400_000;

/** The audit trail of this machine, oldest first. Call `catchUp` before it, so that it holds what the transcripts do. */
export function queryAudit(runtime: Runtime, query: AuditQuery = {}): AuditEntry[] {
  const since = query.since ? Date.parse(query.since) : 0;
  const until = query.until ? Date.parse(query.until) : Number.POSITIVE_INFINITY;
  const { limit = Number.POSITIVE_INFINITY, types } = query;
  if (Number.isNaN(since) || Number.isNaN(until)) throw new RangeError("since and until must be ISO 8601 times.");
  const isFile = query.file ? fileMatcher(query.file) : undefined;
  const journals = journalIds(runtime.home)
    .map((id) => ({ id, writtenAt: statSync(journalPath(runtime.home, id), { throwIfNoEntry: false })?.mtimeMs ?? 0 }))
    .sort((a, b) => b.writtenAt - a.writtenAt);

  let entries: AuditEntry[] = [];
  let earliest = since;
  for (const { id, writtenAt } of journals) {
    if (writtenAt + CLOCK_SLACK_MS < earliest) break;
    const session = readSession(runtime, id);
    if (!session || !isWanted(session, query)) continue;
    const tools = query.tool ? toolNames(session, query.tool.toLowerCase()) : undefined;
    for (const entry of auditEntries(session)) {
      const at = Date.parse(entry.time);
      if (at < since || at >= until || (types && !types.includes(entry.type))) continue;
      if ((!tools || tools.has(entry.tool)) && (!isFile || entry.files?.some(isFile))) entries.push(entry);
    }
    if (entries.length < 2 * limit) continue;
    entries = latest(entries, limit);
    earliest = Date.parse(entries[0]?.time ?? "");
  }
  return latest(entries, limit);
}

function latest(entries: AuditEntry[], limit: number): AuditEntry[] {
  entries.sort((a, b) => (a.time < b.time ? -1 : a.time > b.time ? 1 : 0));
  return entries.slice(Math.max(0, entries.length - limit));
}

function isWanted({ id, context, journal }: Session, { user, session, root }: AuditQuery): boolean {
  const isUser = (name: string | undefined) => name?.toLowerCase() === user?.toLowerCase();
  return (
    (!session || id.startsWith(session) || context.session_id.startsWith(session)) &&
    (!root || context.local.root === root) &&
    (!user || journal.events.some((event) => event.type === "identity" && (isUser(event.user) || isUser(event.email))))
  );
}

function toolNames({ trace }: Session, wanted: string): Set<string | undefined> {
  return new Set(
    trace.steps.flatMap(({ tool }) => (tool?.name.toLowerCase() === wanted || tool?.kind === wanted ? tool.name : [])),
  );
}

function fileMatcher(file: string): (path: string) => boolean {
  const wanted = file.replaceAll("\\", "/").replace(/^\.\/|\/$/g, "") || ".";
  const fitsGlob = picomatch(wanted, { dot: true, basename: !wanted.includes("/") && wanted.includes("*") });
  return (path) => wanted === "." || path === wanted || path.startsWith(`${wanted}/`) || fitsGlob(path);
}
