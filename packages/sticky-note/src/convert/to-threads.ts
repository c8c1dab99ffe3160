import { type Claim, THREAD_LIMITS, type ThreadRecord } from "@tracenote/schema";
import { digest } from "@tracenote/state";
import type { StickyClaim, StickyThread } from "../read/formats.js";
import type { Cleaner } from "./cleaner.js";

/** Sticky Note's claims never end; here they last for a day from the import, as a new one would. */
const CLAIM_MS = 24 * 3_600_000;

const iso = (ms: number) => new Date(ms).toISOString();
const lastActive = (thread: StickyThread) =>
  thread.last_activity_at ?? thread.updated_at ?? thread.closed_at ?? thread.created_at ?? 0;

/** Each thread once, from its latest copy. An expired copy has lost its text, so it is the last choice. */
export function latestCopies(threads: readonly StickyThread[]): StickyThread[] {
  const rank = (thread: StickyThread) => (thread.status === "expired" ? -1 : lastActive(thread));
  const oldestFirst = [...threads].sort((a, b) => rank(a) - rank(b));
  return [...new Map(oldestFirst.map((thread) => [thread.id, thread])).values()];
}

export function toRecord(thread: StickyThread, clean: Cleaner): ThreadRecord {
  const { status } = thread;
  const last = lastActive(thread);
  const isOver = status === "closed" || status === "stale" || status === "expired";
  return {
    id: clean.id(thread.id),
    user: clean.text(thread.user || thread.author || "unknown", 200),
    tool: clean.text(thread.tool || "unknown", 200),
    branch: clean.text(thread.branch, 300) || undefined,
    created_at: iso(thread.created_at ?? last),
    last_activity_at: iso(last),
    closed_at: isOver || (status === "stuck" && thread.closed_at) ? iso(thread.closed_at ?? last) : undefined,
    stuck: status === "stuck" || undefined,
    expired: status === "expired" || undefined,
    files_touched: clean.paths(thread.files_touched, THREAD_LIMITS.files),
    prompts: (thread.prompts ?? [])
      .filter(Boolean)
      .slice(0, THREAD_LIMITS.prompts)
      .map((prompt) => clean.text(prompt, THREAD_LIMITS.prompt)),
    narrative: clean.text(thread.narrative || thread.last_note, THREAD_LIMITS.summary),
    failed_approaches: (thread.failed_approaches ?? [])
      .flatMap((approach) => approach ?? [])
      .slice(-THREAD_LIMITS.approaches)
      .map(({ description, error, files_tried }) => ({
        description: clean.text(description, 300),
        error: clean.text(error, 300),
        files_tried: clean.paths(files_tried, 20),
        count: 1,
        resolved: false,
      })),
    handoff_summary: clean.text(thread.handoff_summary || thread.last_note, THREAD_LIMITS.summary),
    // Its chain lists the sessions of this one thread, not other threads.
    resume_chain: [],
    // Its line numbers are not those of the edit, and it counts files that were only read.
    edits: [],
  };
}

/** `undefined` if it names nothing inside the repo. */
export function toClaim(claim: StickyClaim, clean: Cleaner, now: number): Claim | undefined {
  const user = clean.text(claim.user, 200);
  const paths = clean.paths(claim.files, 100);
  if (paths.length === 0) return undefined;
  return {
    id: `sticky-${digest(JSON.stringify([user, paths, claim.claimed_at]))}`,
    user,
    paths,
    note: clean.text(claim.description, THREAD_LIMITS.prompt) || undefined,
    branch: clean.text(claim.branch, 300) || undefined,
    created_at: iso(claim.claimed_at),
    expires_at: iso(now + CLAIM_MS),
  };
}
