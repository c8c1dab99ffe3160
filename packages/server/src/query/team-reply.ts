import type { TeamView } from "@tracenote/schema";
import type { TeamReply } from "./api-types.js";

const LATEST_THREADS = 100;

/** Each repo's latest threads, and any older one that is stuck, still going on, or asked for by id. */
export function teamReply(views: readonly TeamView[], threadId: string | undefined): TeamReply {
  return {
    repos: views.map((view) => {
      const wanted = new Set([threadId, ...view.active.map(({ thread_id }) => thread_id)]);
      const threads = view.threads.filter(
        ({ id, status }, i) => i < LATEST_THREADS || status === "stuck" || wanted.has(id),
      );
      return { ...view, threads, thread_count: view.threads.length };
    }),
  };
}
