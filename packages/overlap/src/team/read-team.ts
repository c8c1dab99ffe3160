import type { Claim, Thread } from "@tracenote/schema";
import { type KnownRecord, threadsAt } from "../threads/thread-status.js";
import type { Team } from "./open-team.js";
import { ownClaims, ownThreads, type Peer, peers, recordOf } from "./team-files.js";

export interface Known {
  /** The latest first. */
  records: KnownRecord[];
  /** Those in force, the latest first. `checkout` is set on this clone's own. */
  claims: (Claim & { checkout?: string })[];
}

/** All that this clone knows of. Teammates' times are moved onto this machine's clock. */
export function readKnown({ dir }: Team, now = Date.now()): Known {
  const theirs = peers.all(dir).map(onThisClock);
  const byId = new Map<string, KnownRecord>();
  for (const record of theirs.flatMap(({ records }) => records)) {
    const isLater = record.last_activity_at >= (byId.get(record.id)?.last_activity_at ?? "");
    if (isLater) byId.set(record.id, { ...record, local: false });
  }
  for (const own of ownThreads.all(dir)) byId.set(own.record.id, { ...recordOf(own), local: true });
  const claims = [
    ...ownClaims.all(dir).map(({ claim, checkout }) => ({ ...claim, checkout })),
    ...theirs.flatMap((peer) => peer.claims),
  ];
  return {
    records: [...byId.values()].sort((a, b) => Date.parse(b.last_activity_at) - Date.parse(a.last_activity_at)),
    claims: claims
      .filter(({ expires_at }) => Date.parse(expires_at) > now)
      .sort((a, b) => Date.parse(b.created_at) - Date.parse(a.created_at)),
  };
}

/** Every thread with its edits, the latest first. */
export function readRecords(team: Team): KnownRecord[] {
  return readKnown(team).records;
}

/** Every thread with its status, the latest first. */
export function readThreads(team: Team, now = Date.now()): Thread[] {
  return threadsAt(readRecords(team), team.settings, now);
}

/** The claims in force, the latest first. */
export function readClaims(team: Team): Claim[] {
  return readKnown(team).claims.map(({ checkout: _, ...claim }) => claim);
}

function onThisClock({ threads, claims, skewMs }: Peer): { records: Omit<KnownRecord, "local">[]; claims: Claim[] } {
  if (skewMs === 0) return { records: Object.values(threads), claims };
  const shift = (time: string) => new Date(Date.parse(time) - skewMs).toISOString();
  return {
    records: Object.values(threads).map((record) => ({
      ...record,
      skewMs,
      created_at: shift(record.created_at),
      last_activity_at: shift(record.last_activity_at),
      closed_at: record.closed_at && shift(record.closed_at),
      edits: record.edits.map((edit) => ({ ...edit, at: shift(edit.at) })),
    })),
    claims: claims.map((claim) => ({
      ...claim,
      created_at: shift(claim.created_at),
      expires_at: shift(claim.expires_at),
    })),
  };
}
