import { rmSync } from "node:fs";
import { join } from "node:path";
import { appendRecords, readRecords } from "@tracenote/state";

export const heldPath = (home: string, id: string) => join(home, "held", `${id}.jsonl`);

/** Keeps what the model should be told, until an event on which its host will pass it on. */
export function holdContext(home: string, id: string, context: string): void {
  appendRecords(heldPath(home, id), [context]);
}

export function takeHeldContext(home: string, id: string): string | undefined {
  const path = heldPath(home, id);
  const texts = [...readRecords(path)].flatMap(({ value }) => (typeof value === "string" ? value : []));
  if (texts.length === 0) return undefined;
  rmSync(path, { force: true });
  return [...new Set(texts)].join("\n\n");
}
