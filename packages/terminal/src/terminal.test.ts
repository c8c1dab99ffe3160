import { expect, test } from "vitest";
import { formatCsvRow, formatDuration, formatJson, formatTable, parseTime, screenOf } from "./index.js";

const columns = [
  { head: "N", cell: (row) => row.n, alignRight: true, tone: () => "red" },
  { head: "TEXT", cell: (row) => row.text },
];

test("a table is plain and whole in a pipe, and coloured and cut in a terminal", () => {
  const rows = [{ n: 10, text: `a\x1b[2J\n${"語".repeat(20)}` }, { text: "b" }];
  expect(formatTable(rows, columns, screenOf({}, {}))).toBe(` N  TEXT\n10  a[2J ${"語".repeat(20)}\n -  b`);
  const [, line] = formatTable(rows, columns, screenOf({ isTTY: true, columns: 24 }, {})).split("\n");
  expect(line).toBe(`\x1b[31m10\x1b[39m  a[2J ${"語".repeat(7)}…`);
});

test("text stays text in a spreadsheet and in JSON on a terminal", () => {
  expect(formatCsvRow(["=1+1", " @x", -1, 'a,"b"', undefined])).toBe(`'=1+1,' @x,-1,"a,""b""",`);
  expect(formatJson("\x9b\x1b")).toBe('"\\u009b\\u001b"');
});

test("times are read as ages or dates, and an impossible one is refused", () => {
  expect(parseTime("2h", Date.UTC(2026, 0, 1, 12))).toBe("2026-01-01T10:00:00.000Z");
  expect(parseTime("2026-03-04T05:06+01:00")).toBe("2026-03-04T04:06:00.000Z");
  for (const text of ["2026-02-31", "01/02/2026", "soon"]) expect(() => parseTime(text)).toThrow("is not a time");
  expect([12, 1500, 59_990, 3_725_000].map(formatDuration)).toEqual(["12ms", "1.5s", "1m00s", "1h02m"]);
});
