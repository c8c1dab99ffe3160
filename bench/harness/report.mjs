export function median(values) {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Prints rows of objects as a Markdown table. */
export function printTable(rows) {
  const heads = Object.keys(rows[0]);
  const cells = [heads, heads.map(() => "---"), ...rows.map((row) => heads.map((head) => String(row[head] ?? "")))];
  const widths = heads.map((_, i) => Math.max(...cells.map((row) => row[i].length)));
  for (const row of cells) console.log(`| ${row.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`);
  console.log();
}

/** Says whether a target was met. A miss makes the benchmark exit non-zero. */
export function checkTarget(description, met) {
  console.log(`${met ? "met   " : "MISSED"} ${description}`);
  if (!met) process.exitCode = 1;
}
