import type { Origin } from "../match/origin.js";
import { type NoteRow, parseLines, parseRow } from "./note-format.js";

export interface NotedLines {
  /** At each line's index, the row that names it. */
  rows: (NoteRow | undefined)[];
  hasNewerFormat: boolean;
}

/** Of one file in one commit. Teammates write notes, and each line is compared with every span. */
const MAX_SPANS = 2000;

/** Looks each line up in the note on the commit that brought it in. Of two rows that name it, the later edit wins. */
export function notedLines(origins: readonly Origin[], notes: ReadonlyMap<string, readonly string[]>): NotedLines {
  const noted: NotedLines = { rows: [], hasNewerFormat: false };
  const known = new Map<string, ReturnType<typeof spansOf>>();

  function spansOf(commit: string, path: string) {
    const rows = (notes.get(commit) ?? []).map(parseRow);
    noted.hasNewerFormat ||= rows.includes("newer");
    return rows
      .flatMap((row) => (typeof row === "object" && row.commit === commit && row.path === path ? row : []))
      .sort((a, b) => Date.parse(b.edited_at) - Date.parse(a.edited_at))
      .flatMap((row) => parseLines(row.lines).map(({ start, end }) => ({ start, end, row })))
      .slice(0, MAX_SPANS);
  }

  origins.forEach(({ commit, path, line }, index) => {
    if (!commit || !notes.has(commit.id)) return;
    const spans = known.get(commit.id + path) ?? spansOf(commit.id, path);
    known.set(commit.id + path, spans);
    noted.rows[index] = spans.find(({ start, end }) => start <= line && line <= end)?.row;
  });
  return noted;
}
