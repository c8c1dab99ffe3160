import { printableLine } from "@tracenote/redact";
import type { Trace } from "@tracenote/schema";

/** A session's name is its first prompt cut short; the page has room for more of it. */
export function traceTitle({ id, name, input_summary = "" }: Pick<Trace, "id" | "name" | "input_summary">): string {
  const [short, long] = [printableLine(name.slice(0, 500)), printableLine(input_summary.slice(0, 500))];
  return (short.endsWith("…") && long.startsWith(short.slice(0, -1)) ? long : short) || id;
}
