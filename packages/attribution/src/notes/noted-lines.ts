import { git } from "@tracenote/overlap";
import type { Origin } from "../match/origin.js";
import { NOTES_REF, type NoteRow, parseLines, parseRow } from "./note-format.js";

export interface NotedLines {
  /** At each line's index, the row that names it. */
  rows: (NoteRow | undefined)[];
  hasNewerFormat: boolean;
}

interface Span {
  start: number;
  end: number;
  row: NoteRow;
}

/** Of one file in one commit. Teammates write notes, and each line is compared with every span. */
const MAX_SPANS = 2000;
const SHOW_NOTES = [
  "log",
  "--stdin",
  "--no-walk=unsorted",
  "--no-show-signature",
  "--no-mailmap",
  "--encoding=UTF-8",
  "--no-notes",
  `--notes=${NOTES_REF}`,
  "--format=%x00%H%n%N",
];

/** Looks each line up in the note on the commit that brought it in. Of two rows that name it, the later edit wins. */
export async function notedLines(root: string, origins: readonly Origin[]): Promise<NotedLines> {
  const noted: NotedLines = { rows: [], hasNewerFormat: false };
  const spans = new Map<string, Span[]>();
  const commits = new Set<string>();
  for (const origin of origins) {
    if (!origin?.commit) continue;
    commits.add(origin.commit.id);
    spans.set(origin.commit.id + origin.path, []);
  }
  if (commits.size === 0) return noted;

  const output = await git(root, SHOW_NOTES, { input: `${[...commits].join("\n")}\n` });
  for (const note of output.toString().split("\0")) {
    const texts = note.split("\n");
    for (const text of texts) {
      const row = parseRow(text);
      if (row === "newer") noted.hasNewerFormat = true;
      if (typeof row !== "object" || row.commit !== texts[0]) continue;
      const known = spans.get(row.commit + row.path);
      for (const { start, end } of known ? parseLines(row.lines) : [])
        if (known && known.length < MAX_SPANS) known.push({ start, end, row });
    }
  }
  origins.forEach(({ commit, path, line }, index) => {
    let latest: NoteRow | undefined;
    for (const { start, end, row } of (commit && spans.get(commit.id + path)) ?? []) {
      if (start <= line && line <= end && row.edited_at > (latest?.edited_at ?? "")) latest = row;
    }
    noted.rows[index] = latest;
  });
  return noted;
}
