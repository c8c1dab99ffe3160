import { printable } from "@tracenote/redact";

/** JSON in which the characters that a terminal acts on are escaped; `JSON.stringify` leaves some of them as they are. */
export function formatJson(value: unknown, indent = 2): string {
  return JSON.stringify(value, null, indent).replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** One line of CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe; numbers stay numbers. */
export function formatCsvRow(cells: readonly (string | number | undefined)[]): string {
  return cells
    .map((cell) => {
      if (typeof cell !== "string") return cell ?? "";
      const text = printable(cell).replace(/^(?=\s*[=+\-@＝＋－＠]|\t)/, "'");
      return /[",;\n\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
    })
    .join(",");
}
