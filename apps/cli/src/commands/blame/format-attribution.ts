import type { AttributedRange, Attribution } from "@tracenote/attribution";
import { printableLine, truncate } from "@tracenote/redact";
import { formatTime, type Screen, type Tone } from "@tracenote/terminal";

const spanOf = ({ start_line, end_line }: AttributedRange) =>
  start_line === end_line ? `${start_line}` : `${start_line}-${end_line}`;

/** Each range with its prompt. A thread's failures are told once, under its first range. */
export function formatAttribution(
  { path, ranges, lineCount }: Attribution,
  lines: string | undefined,
  screen: Screen,
): string {
  const where = printableLine(lines ? `${path}, lines ${lines}` : path);
  if (ranges.length === 0)
    return `${where}: no line is known to be an agent's. \`tracenote sync\` brings in teammates' threads.`;

  const indent = ranges.reduce((width, range) => Math.max(width, spanOf(range).length), 0) + 2;
  const detail = (text: string, tone?: Tone) =>
    " ".repeat(indent) + screen.paint(tone, truncate(printableLine(text), screen.width - indent));
  const told = new Set<string>();
  const blocks = ranges.map((range) => {
    const { thread_id, user, tool, model, edited_at, commit, prompt, failed_approaches } = range;
    const who = printableLine(`${user}, ${tool}${model ? ` (${model})` : ""}`);
    const when = `${formatTime(edited_at)}  thread ${thread_id.slice(0, 8)}  ${commit ? `commit ${commit.slice(0, 7)}` : "not committed"}`;
    const failures = told.has(thread_id) ? [] : failed_approaches;
    told.add(thread_id);
    return [
      `${screen.paint("cyan", spanOf(range).padEnd(indent))}${screen.paint("bold", who)}  ${screen.paint("dim", when)}`,
      ...(prompt ? [detail(`"${prompt}"`)] : []),
      ...failures.map(({ description, error, resolved }) =>
        detail(`Failed${resolved ? " at first" : ""}: ${description}: ${error}`, "yellow"),
      ),
    ].join("\n");
  });
  const count = ranges.reduce((sum, { start_line, end_line }) => sum + end_line - start_line + 1, 0);
  return [`${where}: agents wrote ${count} ${lines ? "of them" : `of ${lineCount} lines`}`, "", ...blocks].join("\n");
}
