import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { appendRecords, createOnce, readRecords } from "@tracenote/state";

const flagPath = (home: string) => join(home, "paused");
const historyPath = (home: string) => join(home, "pauses.jsonl");

interface Pause {
  from: number;
  to: number;
}

export function isPaused(home: string): boolean {
  return existsSync(flagPath(home));
}

/** `false` if recording was paused already. */
export function pause(home: string): boolean {
  return createOnce(flagPath(home), String(Date.now()));
}

/** `false` if recording was not paused. */
export function unpause(home: string): boolean {
  if (!isPaused(home)) return false;
  appendRecords(historyPath(home), [{ from: pausedSince(home), to: Date.now() }]);
  rmSync(flagPath(home), { force: true });
  return true;
}

/** A host's transcript runs on through a pause, so what it holds from those times must be left out too. */
export function pausedTimes(home: string): (at: number) => boolean {
  const pauses = [...readRecords(historyPath(home))].flatMap(({ value }) => (value ? [value as Pause] : []));
  if (isPaused(home)) pauses.push({ from: pausedSince(home), to: Number.POSITIVE_INFINITY });
  return (at) => pauses.some(({ from, to }) => at >= from && at <= to);
}

function pausedSince(home: string): number {
  return Number(readFileSync(flagPath(home), "utf8")) || Date.now();
}
