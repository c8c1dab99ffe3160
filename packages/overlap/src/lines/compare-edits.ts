import type { Hunk } from "@tracenote/schema";
import { changesBetween, type Range } from "./diff-lines.js";
import { findBody, findSurroundings, type Patch, patchOf, type Sighting, support } from "./find-hunk.js";
import type { Lines } from "./hash-lines.js";

/** How another copy's edits stand to this one. Ranges are in this copy's lines. */
export interface Comparison {
  /** What would change if this copy took in the edits that it lacks. */
  missing: Range[];
  /** The edits that it has. */
  present: Range[];
  /** Some edit has no place here at all. */
  hasUnplaced: boolean;
  /** Some edit is here neither as it was before nor after: this copy may have had it, and changed it since. */
  isUnsure: boolean;
}

/**
 * Takes back, latest first, the hunks that `lines` has, then plays those that it lacks. Only the net effect counts,
 * so an edit that was undone again is no edit.
 */
export function compareEdits(lines: Lines, hunks: readonly Hunk[]): Comparison {
  const patches = hunks.map(patchOf);
  const lacking: Patch[] = [];
  let without = lines;
  for (const patch of patches.toReversed()) {
    const found = findApplied(without, patch);
    if (found) without = replace(without, found, patch.removed);
    else lacking.unshift(patch);
  }

  // From the start, not only the lacking ones: a later hunk may only seem to be here, as one that undoes another does.
  let withAll = without;
  let hasUnplaced = false;
  let isUnsure = false;
  for (const patch of lacking.length > 0 ? patches : []) {
    const exact = findBody(withAll, patch.removed, patch);
    const place = exact ?? findSurroundings(withAll, patch);
    if (place) withAll = replace(withAll, place, patch.added);
    else hasUnplaced = true;
    isUnsure ||= !exact || (patch.removed.length === 0 && !(exact.up && exact.down));
  }
  return {
    missing: lacking.length > 0 ? changesBetween(lines, withAll) : [],
    present: changesBetween(lines, without),
    hasUnplaced,
    isUnsure,
  };
}

function findApplied(lines: Lines, patch: Patch): Sighting | undefined {
  const after = findBody(lines, patch.added, patch);
  if (!after) return undefined;
  // A deletion shows only in its two sides having met, and one common line proves nothing without a neighbour.
  if (patch.added.length === 0 ? !(after.up && after.down) : patch.added.length === 1 && support(after) === 0)
    return undefined;
  const before = findBody(lines, patch.removed, patch);
  const lead = support(after) - support(before) || patch.added.length - patch.removed.length;
  return lead > 0 ? after : undefined;
}

function replace(lines: Lines, { start, end }: Range, body: readonly string[]): Lines {
  return lines.slice(0, start).concat(body, lines.slice(end));
}
