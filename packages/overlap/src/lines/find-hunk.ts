import type { Hunk } from "@tracenote/schema";
import type { Range } from "./diff-lines.js";
import { BOTTOM, hashesOf, type Lines, TOP } from "./hash-lines.js";

/** A hunk with its fields as lists. `above` runs upwards from the change. */
export interface Patch {
  hint: number;
  above: string[];
  removed: string[];
  added: string[];
  below: string[];
}

export function patchOf({ line, above, removed, added, below }: Hunk): Patch {
  return {
    hint: line + 1,
    above: hashesOf(above).reverse(),
    removed: hashesOf(removed),
    added: hashesOf(added),
    below: hashesOf(below),
  };
}

export interface Sighting extends Range {
  /** How many lines of context agree, on each side. */
  up: number;
  down: number;
}

/** A file of one repeated line would make every place a candidate. */
const MAX_CANDIDATES = 200;
/** How many more lines than a hunk knew of may have come between its two sides. */
const MAX_GROWTH = 30;

/** The best place where `body` stands whole, with enough of the patch's context around it to be no coincidence. */
export function findBody(lines: Lines, body: readonly string[], patch: Patch): Sighting | undefined {
  const { above, below, hint } = patch;
  const starts =
    body.length > 0
      ? placesOf(lines, body[0], hint)
      : [...placesOf(lines, above[0], hint).map((at) => at + 1), ...placesOf(lines, below[0], hint)];
  let best: Sighting | undefined;
  for (const start of starts) {
    const end = start + body.length;
    if (start < 1 || end >= lines.length || agreeing(lines, start, body, 1) < body.length) continue;
    const found = { start, end, up: agreeing(lines, start - 1, above, -1), down: agreeing(lines, end, below, 1) };
    const lead = best ? support(found) - support(best) || Math.abs(best.start - hint) - Math.abs(start - hint) : 1;
    if (lead > 0) best = found;
  }
  if (!best) return undefined;
  const isWhole = best.up === above.length && best.down === below.length;
  return isWhole || isDistinct(lines, best.start - best.up, best.end + best.down) ? best : undefined;
}

export function support(sighting: Sighting | undefined): number {
  return sighting ? sighting.up + sighting.down : -1;
}

/** Where a patch would go in a copy that has changed at that very place, judged by its context alone. */
export function findSurroundings(lines: Lines, patch: Patch): Range | undefined {
  const { above, below, removed, added, hint } = patch;
  if (above[0] === TOP && below[0] === BOTTOM) return { start: 1, end: lines.length - 1 };
  const top = findSide(lines, above, -1, hint);
  const bottom = findSide(lines, below, 1, (top ?? hint) + removed.length);
  const longest = Math.max(removed.length, added.length) + MAX_GROWTH;
  if (top !== undefined && bottom !== undefined && top < bottom && bottom - top <= longest)
    return { start: top + 1, end: bottom };
  if (top !== undefined) return { start: top + 1, end: Math.min(top + 1 + removed.length, lines.length - 1) };
  if (bottom !== undefined) return { start: Math.max(1, bottom - removed.length), end: bottom };
  // The context is gone too, but a line of the change itself may be left.
  const left = removed.findIndex((line) => lines.includes(line) && lines.indexOf(line) === lines.lastIndexOf(line));
  if (left < 0) return undefined;
  const start = lines.indexOf(removed[left] as string) - left;
  return { start: Math.max(1, start), end: Math.min(start + removed.length, lines.length - 1) };
}

/** The nearest surviving line of one side's context. */
function findSide(lines: Lines, side: readonly string[], step: 1 | -1, hint: number): number | undefined {
  for (let lost = 0; lost < side.length; lost++) {
    const rest = side.slice(lost);
    const [best] = placesOf(lines, rest[0], hint)
      .map((at) => ({ at, count: agreeing(lines, at, rest, step) }))
      .sort((a, b) => b.count - a.count || Math.abs(a.at - hint) - Math.abs(b.at - hint));
    const from = best && (step > 0 ? best.at : best.at - best.count + 1);
    if (best && from !== undefined && isDistinct(lines, from, from + best.count)) return best.at;
  }
  return undefined;
}

/** Whether these lines stand together nowhere else. A lone brace or blank line seldom does. */
function isDistinct(lines: Lines, start: number, end: number): boolean {
  const run = lines.slice(start, end);
  return (
    run.length > 0 &&
    placesOf(lines, run[0], start).every((at) => at === start || agreeing(lines, at, run, 1) < run.length)
  );
}

function agreeing(lines: Lines, from: number, wanted: readonly string[], step: 1 | -1): number {
  let count = 0;
  while (count < wanted.length && lines[from + count * step] === wanted[count]) count++;
  return count;
}

function placesOf(lines: Lines, line: string | undefined, hint: number): number[] {
  const places: number[] = [];
  if (line !== undefined) for (let at = lines.indexOf(line); at >= 0; at = lines.indexOf(line, at + 1)) places.push(at);
  if (places.length <= MAX_CANDIDATES) return places;
  return places.sort((a, b) => Math.abs(a - hint) - Math.abs(b - hint)).slice(0, MAX_CANDIDATES);
}
