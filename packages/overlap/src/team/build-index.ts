import type { Thread, ThreadEdit } from "@tracenote/schema";
import { joinEdits } from "../clone/live-edits.js";
import { type Card, type FileEdits, type IndexEntries, indexKey } from "../clone/team-index.js";
import { OVERLAP_MS, type Settings } from "../settings.js";
import { textsOf } from "../threads/search-threads.js";
import { threadsAt } from "../threads/thread-status.js";
import { wordsOf } from "../threads/words.js";
import { globSource, isGlob } from "./claim-globs.js";
import type { Known } from "./read-team.js";

// These bound what one hook can have to read and compare.
const MAX_LISTED = 20;
const MAX_RIVALS = 50;
const MAX_CLAIMS = 200;
const MAX_GLOBS = 20;
const MAX_HUNKS = 200;
const MAX_HUNK_CHARACTERS = 256_000;

export function cardOf(thread: Thread): Card {
  const { id, user, email, tool, branch, narrative, note, prompts, files_touched, failed_approaches } = thread;
  return {
    ...{ id, user, email, tool, branch, narrative, note },
    activeAt: Date.parse(thread.last_activity_at),
    isClosed: thread.closed_at !== undefined,
    isStuck: thread.status === "stuck",
    task: prompts[0],
    files: files_touched.slice(-8),
    failed: failed_approaches.slice(0, 3).map((approach) => ({ ...approach, files_tried: [] })),
  };
}

/** The entries of the index that hooks read. */
export function indexEntries({ records, claims }: Known, settings: Settings, now: number): Map<string, unknown> {
  const entries = new Map<string, unknown>();
  const put = <Kind extends keyof IndexEntries>(kind: Kind, name: string, value: IndexEntries[Kind]) =>
    entries.set(indexKey(kind, name), value);
  const list = (kind: "file" | "branch" | "stuck" | "edits", name: string, item: unknown, max = MAX_LISTED) =>
    addTo(entries as Map<string, unknown[]>, indexKey(kind, name), item, max);

  const threads = threadsAt(records, settings, now).filter(({ status }) => status !== "expired");
  const recent = threads.filter(({ status }) => status !== "stale");
  for (const thread of threads) {
    put("thread", thread.id, cardOf(thread));
    for (const file of thread.files_touched) list("file", file, thread.id);
  }
  const byWord = new Map<string, string[]>();
  for (const thread of recent) {
    if (thread.branch) list("branch", thread.branch, thread.id);
    if (thread.status === "stuck") list("stuck", "", thread.id);
    const text = textsOf(thread).map(([field]) => field);
    for (const word of wordsOf(text.join("\n"))) addTo(byWord, word, thread.id);
  }
  for (const [word, ids] of byWord) {
    const weight = weightOf(ids.length, recent.length);
    if (weight > 0) put("word", word, { weight, threads: ids.slice(0, MAX_LISTED) });
  }

  for (const { id, local, expired, last_activity_at, edits } of records) {
    const activeAt = Date.parse(last_activity_at);
    if (local || expired || now - activeAt > OVERLAP_MS) continue;
    const byPath = new Map<string, ThreadEdit[]>();
    for (const edit of edits) addTo(byPath, edit.path, edit);
    for (const [path, ofFile] of byPath) list("edits", path, { ...fileEdits(id, ofFile), activeAt }, MAX_RIVALS);
  }
  const globsOf = (paths: string[]) => paths.filter(isGlob).slice(0, MAX_GLOBS);
  const indexed = claims.slice(0, MAX_CLAIMS).map((claim) => ({
    ...claim,
    globs: globsOf(claim.paths).flatMap((glob) => globSource(glob) ?? []),
  }));
  put("claims", "", indexed);
  return entries;
}

function addTo<Item>(lists: Map<string, Item[]>, key: string, item: Item, max = Number.POSITIVE_INFINITY): void {
  const list = lists.get(key);
  if (!list) lists.set(key, [item]);
  else if (list.length < max) list.push(item);
}

/** Two rare words make a thread relevant. A word that a third of all threads use says nothing. */
function weightOf(uses: number, threads: number): number {
  if (uses <= Math.max(3, threads * 0.02)) return 1.5;
  if (uses <= Math.max(10, threads * 0.1)) return 1;
  return uses <= Math.max(20, threads * 0.3) ? 0.4 : 0;
}

function fileEdits(thread: string, edits: readonly ThreadEdit[]): FileEdits {
  const joined = joinEdits(
    thread,
    edits.map(({ at, hunks }) => ({ at: Date.parse(at), hunks })),
  );
  const hunks = joined.hunks.slice(-MAX_HUNKS);
  if (JSON.stringify(hunks).length > MAX_HUNK_CHARACTERS) return { ...joined, hunks: [], isVague: true };
  return hunks.length < joined.hunks.length ? { ...joined, hunks, isVague: true } : joined;
}
