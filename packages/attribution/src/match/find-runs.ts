import { WEIGHT, type WeighedLines } from "./weigh-lines.js";

/** The text that a hunk left behind: its context and, from `start` up to `end`, the lines that it added. */
export interface Passage {
  hashes: readonly string[];
  start: number;
  end: number;
  /** The line where `hashes` began at the time. */
  line: number;
}

/** Added lines that stand together in the file: `from` up to `to` in the passage, at the lines `shift` further on. */
export interface Run {
  from: number;
  to: number;
  shift: number;
  /** The weight of its neighbours in the passage that are its neighbours still. */
  support: number;
  /** Its neighbours are in the file, but all somewhere else. */
  isAstray: boolean;
}

/** A line that occurs more often is looked for only around where it was, which keeps the search linear. */
const MAX_PLACES = 12;
const NEIGHBOURS = 3;
/** How many lines may since have come between a run and a neighbour. */
const REACH = 25;

/** Every place where some of a passage's added lines are found. */
export function findRuns(passage: Passage, file: WeighedLines): Run[] {
  const { hashes, start, end } = passage;
  const runs: Run[] = [];
  const searchedTo = new Map<number, number>();
  hashes.forEach((hash, seed) => {
    const places = file.places.get(hash);
    if (!places || file.weights[places[0] ?? 0] === WEIGHT.filler) return;
    for (const line of nearest(places, passage.line + seed)) {
      const shift = line - seed;
      if (seed < (searchedTo.get(shift) ?? 0)) continue;
      let first = seed;
      let after = seed + 1;
      while (first > 0 && hashes[first - 1] === file.hashes[first - 1 + shift]) first--;
      while (after < hashes.length && hashes[after] === file.hashes[after + shift]) after++;
      searchedTo.set(shift, after);
      const from = Math.max(first, start);
      const to = Math.min(after, end);
      if (from >= to) continue;
      const above = weighSide(passage, file, from - 1, -1, shift);
      const below = weighSide(passage, file, to, 1, shift);
      runs.push({
        from,
        to,
        shift,
        support: above.support + below.support,
        isAstray: above.astray + below.astray > 0 && above.near + below.near === 0,
      });
    }
  });
  return runs;
}

function weighSide({ hashes }: Passage, file: WeighedLines, edge: number, step: 1 | -1, shift: number) {
  const side = { support: 0, near: 0, astray: 0 };
  let isTouching = true;
  for (let index = edge; Math.abs(index - edge) < NEIGHBOURS; index += step) {
    const hash = hashes[index];
    if (hash === undefined) break;
    // One that is beyond a rewritten line may still be just where it was.
    const isInPlace = hash === file.hashes[index + shift];
    isTouching &&= isInPlace;
    const line = isInPlace ? index + shift : (file.places.get(hash)?.[0] ?? -1);
    const weight = file.weights[line] ?? 0;
    if (isInPlace) side.support += isTouching ? weight : weight / 2;
    if (weight !== WEIGHT.unique) continue;
    const gap = (line - (edge + shift)) * step;
    if (gap < 0 || gap > REACH) side.astray++;
    else {
      side.near++;
      if (!isInPlace) side.support += weight / (2 + gap / 10);
    }
  }
  return side;
}

function nearest(places: readonly number[], line: number): readonly number[] {
  if (places.length <= MAX_PLACES) return places;
  let low = 0;
  for (let high = places.length - MAX_PLACES; low < high; ) {
    const middle = (low + high) >> 1;
    if ((places[middle + MAX_PLACES / 2] ?? 0) < line) low = middle + 1;
    else high = middle;
  }
  return places.slice(low, low + MAX_PLACES);
}
