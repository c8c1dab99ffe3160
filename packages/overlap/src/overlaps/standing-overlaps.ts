import { readLiveEdits } from "../clone/live-edits.js";
import { sessionNotes } from "../clone/session-notes.js";
import { compareEdits } from "../lines/compare-edits.js";
import { readCopy } from "../lines/read-copy.js";
import { type FoundOverlap, findOverlaps } from "./find-overlaps.js";
import { rivalsFor, type Viewpoint } from "./rivals.js";

/** The overlaps that still hold on files which the viewpoint's thread has edited, or was about to. */
export function standingOverlaps(
  view: Viewpoint & { id: string },
  files: readonly string[],
  limit = files.length,
): FoundOverlap[] {
  const contested = files
    .map((file) => ({ file, rivals: rivalsFor(view, file) }))
    .filter(({ rivals }) => rivals.length > 0);
  return contested.slice(0, limit).flatMap(({ file, rivals }) => {
    const lines = readCopy(view.repo.root, file, view.redactor, sessionNotes(view.dir, view.id).snapshot(file))?.lines;
    const own = readLiveEdits(view.dir, view.id, file);
    const ranges = own && lines ? compareEdits(lines, own.hunks).present : undefined;
    return findOverlaps(view, { file, lines, ranges: own?.isVague ? undefined : ranges }, rivals);
  });
}
