import { parseDuration } from "@tracenote/terminal";
import { InvalidArgumentError } from "commander";

export function portNumber(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError("Use a number from 0 to 65535.");
  return Number(text);
}

export function positiveNumber(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("Use a whole number above 0.");
  return Number(text);
}

/** In milliseconds. Minutes are refused: someone who means three months by `3m` would lose all their traces. */
export function age(text: string): number {
  const ms = /[hdw]$/.test(text) ? parseDuration(text) : undefined;
  if (!ms) throw new InvalidArgumentError("Use hours, days or weeks, such as 12h, 90d or 4w.");
  return ms;
}
