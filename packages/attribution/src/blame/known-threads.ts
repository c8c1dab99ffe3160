import { readRecords, type Team } from "@tracenote/overlap";
import type { ThreadRecord } from "@tracenote/schema";
import { type EditIndex, indexEdits } from "../match/edit-index.js";

/** This clone's threads and those of teammates. */
export interface KnownThreads {
  records: ReadonlyMap<string, ThreadRecord>;
  edits: EditIndex;
}

export function readKnownThreads(team: Team): KnownThreads {
  const threads = readRecords(team);
  return { records: new Map(threads.map((record) => [record.id, record])), edits: indexEdits(threads) };
}
