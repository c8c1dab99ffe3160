import { renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { digest, ifPresent, readCache, writeAtomic } from "@tracenote/state";
import { DAY_MS } from "../settings.js";
import type { Card } from "./team-index.js";

const pathOf = (dir: string, checkout: string) => join(dir, `handover-${digest(checkout)}.json`);

/** Leaves a thread for the next session that starts in a checkout. */
export function leaveHandover(dir: string, checkout: string, card: Card): void {
  writeAtomic(pathOf(dir, checkout), JSON.stringify(card));
}

/** Of sessions that start at once, one gets it. After a day, nobody does. */
export function takeHandover(dir: string, checkout: string, now: number): Card | undefined {
  const path = pathOf(dir, checkout);
  const leftAt = statSync(path, { throwIfNoEntry: false })?.mtimeMs;
  if (leftAt === undefined) return undefined;
  const mine = `${path}.${process.pid}.tmp`;
  ifPresent(() => renameSync(path, mine));
  const card = readCache<Card>(mine);
  rmSync(mine, { force: true });
  return now - leftAt < DAY_MS ? card : undefined;
}
