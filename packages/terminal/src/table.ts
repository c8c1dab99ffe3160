import { printableLine, truncate } from "@tracenote/redact";
import stringWidth from "string-width";
import type { Screen, Tone } from "./screen.js";

export interface Column<Row> {
  head: string;
  cell(row: Row): string | number | undefined;
  tone?(row: Row): Tone | undefined;
  alignRight?: boolean;
}

const MIN_LAST_COLUMN = 20;

/** Aligned columns of text that is safe to show. In a terminal, the last column is cut to fit. */
export function formatTable<Row>(rows: readonly Row[], columns: readonly Column<Row>[], screen: Screen): string {
  const cells = [
    columns.map(({ head }) => head),
    ...rows.map((row) => columns.map(({ cell }) => printableLine(String(cell(row) ?? "-")))),
  ];
  const widths = columns.map((_, c) => cells.reduce((max, line) => Math.max(max, stringWidth(line[c] ?? "")), 0));
  const room = Math.max(MIN_LAST_COLUMN, screen.width - widths.slice(0, -1).reduce((sum, width) => sum + width + 2, 0));

  const lines = cells.map((line, r) => {
    const row = rows[r - 1];
    const padded = columns.map((column, c) => {
      const isLast = c === columns.length - 1;
      const text = isLast ? fit(line[c] ?? "", room) : (line[c] ?? "");
      const painted = screen.paint(row === undefined ? "dim" : column.tone?.(row), text);
      const padding = " ".repeat((widths[c] ?? 0) - stringWidth(text));
      return column.alignRight ? padding + painted : painted + padding;
    });
    return padded.join("  ").trimEnd();
  });
  return lines.join("\n");
}

/** Cuts text to a number of terminal columns. */
export function fit(text: string, columns: number): string {
  if (columns === Number.POSITIVE_INFINITY) return text;
  let cut = truncate(text, columns);
  for (let max = columns - 1; max > 0 && stringWidth(cut) > columns; max--) cut = truncate(text, max);
  return cut;
}
