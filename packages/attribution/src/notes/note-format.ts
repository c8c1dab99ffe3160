export const NOTES_REF = "refs/notes/tracenote";
/** The remote's notes as last seen, and the same with this clone's shared rows added. */
export const FETCHED_REF = "refs/tracenote-notes/fetched";
export const OUTGOING_REF = "refs/tracenote-notes/outgoing";
const NOTE_VERSION = 1;

/**
 * One row of a note: the lines of a commit that one edit wrote. A note is a set of such rows, so two notes merge by
 * union. A row outlives its thread, and so names the thread's person and host but holds nothing that was said.
 */
export interface NoteRow {
  v: typeof NOTE_VERSION;
  /** With `notes.rewriteRef`, git copies a note to an amended commit, where its line numbers may be wrong. */
  commit: string;
  path: string;
  /** Such as `3-5,9`, in that commit's file. */
  lines: string;
  thread_id: string;
  user: string;
  tool: string;
  model?: string;
  edited_at: string;
}

const THREAD_ID = /^[\w-]{1,100}$/;
const TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d{1,9})?Z$/;
const isText = (value: unknown, max = 200): value is string => typeof value === "string" && value.length <= max;

/** Not a zod schema: one blame reads hundreds of rows, too few for zod to warm up. */
function isRow(row: Partial<Record<keyof NoteRow, unknown>>): row is NoteRow {
  return (
    row.v === NOTE_VERSION &&
    isText(row.commit) &&
    isText(row.path, 1000) &&
    isText(row.lines, 100_000) &&
    isText(row.user) &&
    isText(row.tool) &&
    isText(row.model ?? "") &&
    isText(row.thread_id) &&
    THREAD_ID.test(row.thread_id) &&
    isText(row.edited_at) &&
    TIME.test(row.edited_at) &&
    Date.parse(row.edited_at) >= 0
  );
}

export function formatRow(row: Omit<NoteRow, "v">): string {
  return JSON.stringify({ v: NOTE_VERSION, ...row });
}

/** `undefined` for anything else in a note, such as a person's remark. */
export function parseRow(text: string): NoteRow | "newer" | undefined {
  if (!text.startsWith("{")) return undefined;
  try {
    const value = JSON.parse(text);
    return value.v > NOTE_VERSION ? "newer" : isRow(value) ? value : undefined;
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
  return text.split(",").map((span) => {
    const bounds = span.split("-");
    return { start: Number(bounds[0]), end: Number(bounds[1] ?? span) };
  });
}
