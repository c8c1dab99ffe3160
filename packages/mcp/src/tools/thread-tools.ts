import { readPresence, readThreads, searchThreads } from "@tracenote/overlap";
import type { Thread } from "@tracenote/schema";
import * as z from "zod";
import { fitList } from "../fit-list.js";
import { defineTool, limitInput } from "../tool.js";

const FILES_SHOWN = 30;

/** Threads for a result, each with its latest files only. */
export function listThreads(threads: readonly Thread[], limit: number, share = 1) {
  const brief = threads.map((thread) => ({ ...thread, files_touched: thread.files_touched.slice(-FILES_SHOWN) }));
  const { kept, omitted } = fitList(brief, { limit, share });
  return { threads: kept, omitted };
}

export const searchThreadsTool = defineTool({
  name: "search_threads",
  description:
    "Find earlier agent sessions (threads) in this repo, teammates' too: their prompts, outcome, failed approaches and handoff notes. Call it before a task that someone may have tried. Best match first.",
  input: {
    query: z.string().min(1).max(2000).describe("Words, a file, a person, or the start of a thread's id."),
    limit: limitInput(5),
  },
  run: ({ query, limit }, { team }) => listThreads(searchThreads(readThreads(team), query), limit),
});

export const stuckThreadsTool = defineTool({
  name: "get_stuck_threads",
  description: "List the threads that are stuck on a failure, with what was tried. Latest first.",
  input: { limit: limitInput(10) },
  run({ limit }, { team }) {
    const stuck = readThreads(team).filter(({ status }) => status === "stuck");
    return listThreads(stuck, limit);
  },
});

export const presenceTool = defineTool({
  name: "get_presence",
  description: "List the agent sessions that are going on now, with their task and latest files.",
  input: {},
  run(_, { team }) {
    const { kept, omitted } = fitList(readPresence(team));
    return { active: kept, omitted };
  },
});
