import { randomUUID } from "node:crypto";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { readIfPresent, touch, waitForLock, writeAtomic } from "@tracenote/state";
import { UserError } from "@tracenote/terminal";
import { writeTable } from "../clone/table-file.js";
import { indexPath } from "../clone/team-index.js";
import { indexEntries } from "./build-index.js";
import type { Team } from "./open-team.js";
import { readKnown } from "./read-team.js";

/** Call it before the write, so that a crash in between leaves a mark. `own` is what teammates should hear of. */
export type Announce = (whose: "own" | "theirs") => void;

const revisionPath = (dir: string) => join(dir, "revision");
const outdatedPath = (dir: string) => join(dir, "index-outdated");

/** Changes whenever this clone has something new to say. */
export const ownRevision = (dir: string) => readIfPresent(revisionPath(dir))?.toString() ?? "";

/** The one way to the clone's files: one process at a time, and the hooks' index follows. */
export async function changeTeam<Result>(team: Team, change: (announce: Announce) => Result): Promise<Awaited<Result>> {
  const { dir, settings } = team;
  const lock = await waitForLock(join(dir, "team.lock"), 30_000);
  if (!lock) throw new UserError("Another Tracenote process is still busy with this repo's threads; try again.");
  try {
    const result = await change((whose) => {
      touch(outdatedPath(dir));
      if (whose === "own") writeAtomic(revisionPath(dir), randomUUID());
    });
    if (existsSync(outdatedPath(dir)) || !existsSync(indexPath(dir))) {
      writeTable(indexPath(dir), indexEntries(readKnown(team), settings, Date.now()));
      rmSync(outdatedPath(dir), { force: true });
    }
    return result;
  } finally {
    lock.release();
  }
}
