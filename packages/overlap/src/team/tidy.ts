import { rmdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { journalPath } from "@tracenote/connector";
import { listDir } from "@tracenote/state";
import { sessionDir } from "../clone/clone-dir.js";
import { liveDir } from "../clone/live-edits.js";
import { sessionNotes } from "../clone/session-notes.js";
import { OVERLAP_MS } from "../settings.js";
import type { Team } from "./open-team.js";

/** Removes what hooks noted for sessions that are long over. None of it is the record of anything. */
export function tidyHookNotes({ runtime, dir, settings }: Team): void {
  const ageOf = (path: string) => Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
  const idleMs = (id: string) => ageOf(journalPath(runtime.home, id));
  const remove = (path: string) => rmSync(path, { recursive: true, force: true });

  for (const id of listDir(sessionDir(dir, ""))) {
    if (idleMs(id) > Math.max(settings.staleMs, 2 * OVERLAP_MS)) remove(sessionDir(dir, id));
    else if (idleMs(id) > 2 * OVERLAP_MS) sessionNotes(dir, id).dropSnapshots();
  }
  for (const name of listDir(liveDir(dir))) {
    const folder = join(liveDir(dir), name);
    for (const id of listDir(folder)) if (idleMs(id) > 2 * OVERLAP_MS) remove(join(folder, id));
    try {
      rmdirSync(folder);
    } catch {
      // It is still in use.
    }
  }
  for (const folder of ["", "pulled", "threads", "peers", "claims"].map((name) => join(dir, name))) {
    for (const name of listDir(folder)) {
      const isScrap = name.endsWith(".tmp") || folder.endsWith("pulled");
      if (isScrap && ageOf(join(folder, name)) > 7 * OVERLAP_MS) remove(join(folder, name));
    }
  }
}
