import type { Thread, ThreadRecord, ThreadStatus } from "@tracenote/schema";
import type { Settings } from "../settings.js";

/** A record, and whether this clone made it. A teammate's clock is `skewMs` ahead of the times in it. */
export type KnownRecord = ThreadRecord & { local: boolean; skewMs?: number };

/** Threads as they stand at one moment, in the same order. */
export function threadsAt(records: readonly KnownRecord[], settings: Settings, now: number): Thread[] {
  // Whoever carries a thread on takes over its being stuck.
  const carriedOnAt = new Map<string, string>();
  for (const { resume_chain, created_at } of records) {
    for (const { thread_id } of resume_chain)
      if (created_at > (carriedOnAt.get(thread_id) ?? "")) carriedOnAt.set(thread_id, created_at);
  }
  return records.map(({ edits: _, skewMs: __, stuck, expired, ...thread }) => {
    const activeAt = Date.parse(thread.last_activity_at);
    const idleMs = now - activeAt;
    const closed_at =
      thread.closed_at ??
      (idleMs >= settings.autoCloseMs ? new Date(activeAt + settings.autoCloseMs).toISOString() : undefined);
    let status: ThreadStatus = closed_at ? "closed" : "open";
    if (stuck && (carriedOnAt.get(thread.id) ?? "") < thread.last_activity_at) status = "stuck";
    if (idleMs >= settings.staleMs) status = "stale";
    return { ...thread, closed_at, status: expired ? "expired" : status };
  });
}

/** What is left of a thread once it has expired. */
export function tombstoneOf({ id, user, tool, created_at, last_activity_at, closed_at }: ThreadRecord): ThreadRecord {
  const nothing = { files_touched: [], prompts: [], narrative: "", failed_approaches: [], handoff_summary: "" };
  const times = { created_at, last_activity_at, closed_at };
  return { id, user, tool, ...times, expired: true, ...nothing, resume_chain: [], edits: [] };
}
