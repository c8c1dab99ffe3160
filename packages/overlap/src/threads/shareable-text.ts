import { printableLine, truncate } from "@tracenote/redact";

/** A prompt or an answer as teammates may see it: on one line, cut, and without the code blocks pasted into it. */
export function shareableText(text: string, max: number): string {
  const prose = text.slice(0, 20_000).replace(/(```|~~~)[\s\S]*?(?:\1|$)/g, " [code] ");
  return truncate(printableLine(prose), max);
}
