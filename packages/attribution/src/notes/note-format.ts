import { timeSchema } from "@tracenote/schema";
import * as z from "zod";

export const NOTES_REF = "refs/notes/tracenote";
/** The remote's notes as last seen, and the same with this clone's shared rows added. */
export const FETCHED_REF = "refs/tracenote-notes/fetched";
export const OUTGOING_REF = "refs/tracenote-notes/outgoing";
const NOTE_VERSION = 1;

const name = z.string().max(200);

/**
 * One row of a note: the lines of a commit that one edit wrote. A note is a set of such rows, so two notes merge by
 * union. A row outlives its thread, and so names the thread's person and host but holds nothing that was said.
 */
const rowSchema = z.object({
  v: z.literal(NOTE_VERSION),
  /** With `notes.rewriteRef`, git copies a note to an amended commit, where its line numbers may be wrong. */
  commit: z.string(),
  path: z.string().max(1000),
  /** Such as `3-5,9`, in that commit's file. */
  lines: z.string().regex(/^[\d,-]+$/),
  thread_id: z.string().regex(/^[\w-]{1,100}$/),
  user: name,
  tool: name,
  model: name.optional(),
  edited_at: timeSchema,
});

export type NoteRow = z.infer<typeof rowSchema>;

export function formatRow(row: Omit<NoteRow, "v">): string {
  return JSON.stringify({ v: NOTE_VERSION, ...row });
}

/** `undefined` for anything else in a note, such as a person's remark. */
export function parseRow(text: string): NoteRow | "newer" | undefined {
  try {
    const value = JSON.parse(text);
    return value.v > NOTE_VERSION ? "newer" : rowSchema.safeParse(value).data;
  } catch {
    return undefined;
  }
}

/** `3-5,9` from ascending line numbers. */
export function formatLines(lines: readonly number[]): string {
  const pieces = lines.map((line, i) => {
    if (lines[i - 1] !== line - 1) return i > 0 ? `,${line}` : line;
    return lines[i + 1] === line + 1 ? "" : `-${line}`;
  });
  return pieces.join("");
}

export function parseLines(text: string): { start: number; end: number }[] {
  return [...text.matchAll(/(\d+)(?:-(\d+))?/g)].map(([, start, end = start]) => ({
    start: Number(start),
    end: Number(end),
  }));
}
