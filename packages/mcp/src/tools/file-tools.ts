import { attributeFile, parseSpan } from "@tracenote/attribution";
import { findTeamOverlaps, readThreads, repoPaths } from "@tracenote/overlap";
import { UserError } from "@tracenote/terminal";
import * as z from "zod";
import { callingThread } from "../calling-thread.js";
import { fitList } from "../fit-list.js";
import { defineTool, filesInput, limitInput, pathInput } from "../tool.js";
import { listThreads } from "./thread-tools.js";

export const fileContextTool = defineTool({
  name: "get_thread_context_for_files",
  description:
    "Give the threads that edited these files, with what failed there, and which lines each wrote. Call it before changing code that you do not know.",
  input: { files: filesInput, limit: limitInput(5) },
  async run({ files, limit }, { team }) {
    const paths = repoPaths(team, files);
    const authors = new Set<string>();
    const results = [];
    for (const path of paths) {
      try {
        const { ranges } = await attributeFile(team, path);
        const spans = ranges.map(({ start_line, end_line, thread_id }) => ({ start_line, end_line, thread_id }));
        for (const { thread_id } of ranges) authors.add(thread_id);
        const { kept, omitted } = fitList(spans, { share: 0.4 / paths.length });
        results.push({ path, ranges: kept, omitted });
      } catch (error) {
        // A file that is gone may still have threads.
        if (!(error instanceof UserError)) throw error;
        results.push({ path, ranges: [], problem: error.message });
      }
    }
    const threads = readThreads(team)
      .filter(({ id, files_touched }) => authors.has(id) || files_touched.some((file) => paths.includes(file)))
      .sort((a, b) => Number(authors.has(b.id)) - Number(authors.has(a.id)));
    return { files: results, ...listThreads(threads, limit, 0.6) };
  },
});

export const lineAttributionTool = defineTool({
  name: "get_line_attribution",
  description:
    "Tell why lines are there: for each range that an agent wrote, its thread, person, model and prompt, and what failed in the file. Lines that people wrote are not listed.",
  input: {
    file: pathInput.describe("Absolute, or relative to the repo's root."),
    lines: z.string().max(30).optional().describe("Such as 10-20, counted from 1. Default: the whole file."),
  },
  async run({ file, lines }, { team }) {
    const span = lines ? parseSpan(lines) : undefined;
    const { path, ranges, warnings } = await attributeFile(team, file, { lines: span });
    const { kept, omitted } = fitList(ranges);
    return { path, ranges: kept, omitted, warning: warnings[0] };
  },
});

export const overlapsTool = defineTool({
  name: "check_overlaps",
  description:
    "Tell who else is editing or has claimed these files, and on which lines. Call it before editing. With no files, it checks what this checkout has changed so far.",
  input: { files: filesInput.optional() },
  async run({ files }, { team }) {
    const caller = callingThread(team, "check_overlaps");
    const overlaps = await findTeamOverlaps(team, files && repoPaths(team, files));
    const { kept, omitted } = fitList(
      overlaps.filter(({ theirs }) => !(files && caller && theirs.thread_id === caller)),
    );
    return { overlaps: kept, omitted };
  },
});
