import type { Overlap, Party, TeamView, Thread } from "@tracenote/schema";
import type { TeamReply } from "./api-types.js";

const LATEST_THREADS = 100;
const MAX_OVERLAPS = 200;

/** Each repo's latest threads, and any older one that is stuck, still going on, or asked for by id. */
export function teamReply(views: readonly TeamView[], threadId: string | undefined): TeamReply {
  return {
    repos: views.map((view) => {
      const active = new Set(view.active.map(({ thread_id }) => thread_id));
      const threads = view.threads.filter(
        ({ id, status }, i) => i < LATEST_THREADS || status === "stuck" || active.has(id) || id === threadId,
      );
      const amongOthers = sharedFiles(threads.filter(({ id, local }) => !local && active.has(id)));
      const overlaps = [...view.overlaps, ...amongOthers].slice(0, MAX_OVERLAPS);
      return { ...view, threads, overlaps, thread_count: view.threads.length };
    }),
  };
}

/** Between two other people's checkouts only the file can be told: line numbers need one of their copies. */
function sharedFiles(threads: readonly Thread[]): Overlap[] {
  const firstEditor = new Map<string, Party>();
  return threads.flatMap(({ id, user, tool, branch, prompts, files_touched }) => {
    const theirs = { thread_id: id, user, tool, branch, task: prompts[0] };
    return files_touched.flatMap((file): Overlap[] => {
      const mine = firstEditor.get(file);
      if (!mine) firstEditor.set(file, theirs);
      return mine && mine.user !== user ? [{ file, kind: "file", lines: [], mine, theirs }] : [];
    });
  });
}
