import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Team } from "@tracenote/overlap";
import { readCache, writeAtomic } from "@tracenote/state";
import { UserError } from "@tracenote/terminal";
import { attributeVersion } from "../blame/attribute-file.js";
import type { KnownThreads } from "../blame/known-threads.js";
import { readWorkingVersion } from "../blame/read-version.js";
import type { AttributedRange } from "../blame/to-ranges.js";
import { formatLines } from "../notes/note-format.js";
import { type Author, authorsDir, authorsPath, type CachedAuthors, fileStamp } from "./authors-cache.js";

/** In a busy team, blaming every edited file would keep the worker at it for hours. */
const MAX_FILES = 200;

/** Blames again the agent-edited files that have changed, the latest edited first. `false` if the time ran out. */
export async function refreshAuthors(team: Team, known: KnownThreads, until: number): Promise<boolean> {
  const { root } = team.repo;
  const stampsPath = join(authorsDir(team.dir, root), "stamps.json");
  const stamps = new Map(readCache<[string, string][]>(stampsPath));
  const forget = (path: string) => rmSync(authorsPath(team.dir, root, path), { force: true });
  const recent = [...known.edits]
    .map(([path, sources]) => ({ path, sources, latest: sources.reduce((time, one) => Math.max(time, one.time), 0) }))
    .sort((a, b) => b.latest - a.latest)
    .slice(0, MAX_FILES);
  const kept = new Set(recent.map(({ path }) => path));
  for (const path of stamps.keys()) if (!kept.has(path) && stamps.delete(path)) forget(path);

  const changed = recent.flatMap(({ path, sources, latest }) => {
    const ofFile = fileStamp(root, path);
    const stamp = ofFile && `${ofFile} ${sources.length} ${latest}`;
    return stamp === (stamps.get(path) ?? "") ? [] : { path, ofFile, stamp };
  });
  let done = 0;
  try {
    for (const { path, ofFile, stamp } of changed) {
      if (done > 0 && Date.now() > until) break;
      try {
        const { ranges } = await attributeVersion(team, readWorkingVersion(root, path), known);
        const cached: CachedAuthors = { stamp: ofFile, authors: authorsIn(ranges) };
        writeAtomic(authorsPath(team.dir, root, path), JSON.stringify(cached));
      } catch (error) {
        // Gone, binary or too large.
        if (!(error instanceof UserError)) throw error;
        forget(path);
      } finally {
        stamps.set(path, stamp);
        done++;
      }
    }
  } finally {
    if (done > 0) writeAtomic(stampsPath, JSON.stringify([...stamps]));
  }
  return done === changed.length;
}

function authorsIn(ranges: readonly AttributedRange[]): Author[] {
  const byThread = new Map<string, number[]>();
  for (const { thread_id, start_line, end_line } of ranges) {
    const lines = byThread.get(thread_id) ?? [];
    for (let line = start_line; line <= end_line; line++) lines.push(line);
    byThread.set(thread_id, lines);
  }
  return [...byThread]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([thread_id, lines]) => ({ thread_id, lines: formatLines(lines).replaceAll(",", ", ") }));
}
