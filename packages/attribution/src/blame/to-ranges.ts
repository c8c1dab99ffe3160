import type { FailedApproach, ThreadRecord } from "@tracenote/schema";
import type { Source } from "../match/origin.js";
import type { NoteRow } from "../notes/note-format.js";
import type { Blame } from "./parse-blame.js";

/** Lines that an agent wrote for one prompt. They are counted from 1, and `end_line` is one of them. */
export interface AttributedRange {
  start_line: number;
  end_line: number;
  thread_id: string;
  user: string;
  /** The host, such as `claude-code`. */
  tool: string;
  model?: string;
  edited_at: string;
  /** Absent for lines that are not committed. */
  commit?: string;
  /** Absent once the thread has expired. */
  prompt?: string;
  /** What the thread tried in this file, and failed. */
  failed_approaches: FailedApproach[];
}

type Credit = Pick<AttributedRange, "thread_id" | "user" | "tool" | "model" | "edited_at">;

export function creditOf({ thread, edit }: Source): Credit {
  return {
    thread_id: thread.id,
    user: thread.user,
    tool: thread.tool,
    model: edit.model ?? thread.model,
    edited_at: edit.at,
  };
}

/** A note was made from the file as it was committed, so it goes before a match with the file as it is now. */
export function toRanges(
  { origins, paths }: Blame,
  noted: readonly (NoteRow | undefined)[],
  matched: readonly (Source | undefined)[],
  threads: ReadonlyMap<string, ThreadRecord>,
): AttributedRange[] {
  const ranges: AttributedRange[] = [];
  let previous: NoteRow | Source | undefined;
  origins.forEach((origin, line) => {
    const row = noted[line];
    const source = !row || matched[line]?.thread.id === row.thread_id ? matched[line] : undefined;
    const credit = row ?? (source && creditOf(source));
    if (!credit) return;
    const { thread_id, user, tool, edited_at } = credit;
    const thread = threads.get(thread_id);
    // A note may have been written before the host's transcript named the model.
    const model = credit.model ?? source?.edit.model ?? thread?.model;
    const commit = origin.commit?.id;
    const last = ranges.at(-1);
    const isNext =
      last?.end_line === line - 1 && last.thread_id === thread_id && last.commit === commit && last.model === model;
    const editOf = () => source?.edit ?? thread?.edits.find(({ at }) => at === edited_at);
    const prompt = isNext && previous === (row ?? source) ? last.prompt : thread?.prompts[editOf()?.prompt ?? -1];
    previous = row ?? source;
    if (isNext && last.prompt === prompt) {
      last.end_line = line;
      if (edited_at > last.edited_at) last.edited_at = edited_at;
      return;
    }
    const failed_approaches = (thread?.failed_approaches ?? []).filter(({ files_tried }) =>
      files_tried.some((path) => paths.has(path) || path === source?.edit.path),
    );
    ranges.push({
      start_line: line,
      end_line: line,
      thread_id,
      user,
      tool,
      model,
      edited_at,
      commit,
      prompt,
      failed_approaches,
    });
  });
  return ranges;
}
