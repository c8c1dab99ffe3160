// biome-ignore-all lint/suspicious/noControlCharactersInRegex: finding them is this file's job.
const COLOUR_CODES = /\x1b\[[0-9;]{0,32}m/g;
// C0 and C1 controls but tab and line feed, and the marks that reorder text on screen.
const CONTROLS = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

/** Recorded text made safe to show: it can no longer move the cursor, set a title or reorder a line. */
export function printable(text: string): string {
  return text.replace(COLOUR_CODES, "").replace(CONTROLS, "");
}

/** Like {@link printable}, with each run of white space as one space. */
export function printableLine(text: string): string {
  return printable(text.replace(/\s+/g, " ")).trim();
}
