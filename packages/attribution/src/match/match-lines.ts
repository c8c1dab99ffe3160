import { hashesOf } from "@tracenote/overlap";
import { findRuns, type Passage, type Run } from "./find-runs.js";
import { isByPersonOf, judgeOrigin, type Origin, type Source } from "./origin.js";
import { WEIGHT, type WeighedLines } from "./weigh-lines.js";

/** More than any one line weighs, so that no line is credited on its text alone. */
const ENOUGH = 1.25;
/** Added lines of this weight are no coincidence, wherever they stand. */
const BEYOND_DOUBT = 3;
/** Between two edits that both fit, this favours the one whose person made the commit. */
const SAME_PERSON = 0.5;

interface Hunk extends Omit<Passage, "line"> {
  runs: Run[];
  source: Source;
  /** Lines that its edit took away elsewhere: it moved them, and did not write them. */
  moved: ReadonlySet<string>;
  /** The line of the file that each added line has become. */
  placed: Map<number, number>;
}

interface Candidate {
  hunk: Hunk;
  run: Run;
  score: number;
  /** It needs no other part of its hunk to have been found. */
  standsAlone: boolean;
}

/**
 * The edit that wrote each line, at that line's index. Each added line of an edit accounts for one line of the file
 * at most, and the best-supported match goes first, so a copy of an agent's line does not take its credit.
 */
export function matchLines(
  file: WeighedLines,
  origins: readonly Origin[],
  hunks: readonly Hunk[],
): (Source | undefined)[] {
  const credits = new Array<Source | undefined>(file.hashes.length).fill(undefined);
  const candidates = hunks
    .flatMap((hunk) => hunk.runs.flatMap((run) => appraise(hunk, run, file, origins) ?? []))
    .sort((a, b) => b.score - a.score || b.hunk.source.time - a.hunk.source.time);

  function place(hunk: Hunk, index: number, line: number): void {
    const origin = origins[line];
    if (!origin || credits[line] || hunk.placed.has(index) || hunk.hashes[index] !== file.hashes[line]) return;
    // Where a block ends as its neighbour does, git may take either brace for the new one, so its word does not count.
    const isOwn =
      file.weights[line] === WEIGHT.filler
        ? !hunk.moved.has(hunk.hashes[index] ?? "") || hunk.placed.has(index - 1) || hunk.placed.has(index + 1)
        : judgeLine(hunk, index, origin) !== "impossible";
    if (!isOwn) return;
    credits[line] = hunk.source;
    hunk.placed.set(index, line);
  }

  function placeRun({ hunk, run: { from, to, shift } }: Candidate): void {
    // If a better match has taken all that proved this one, its braces are not left to it.
    let proof = 0;
    let taken = 0;
    for (let index = from; index < to; index++) {
      if (file.weights[index + shift] === WEIGHT.filler) continue;
      proof++;
      if (credits[index + shift] || hunk.placed.has(index)) taken++;
    }
    if (proof > 0 && taken === proof) return;
    for (let index = from; index < to; index++) place(hunk, index, index + shift);
    for (let index = to - 1; index >= from; index--) place(hunk, index, index + shift);
  }

  for (const candidate of candidates) if (candidate.standsAlone) placeRun(candidate);
  const lineOf = indexOrigins(origins);
  for (const hunk of hunks) {
    // Later changes may have parted lines that stood together in their commit.
    for (const [known, line] of [...hunk.placed]) {
      const origin = origins[line];
      if (!origin || file.weights[line] === WEIGHT.filler) continue;
      for (const step of [1, -1]) {
        let index = known + step;
        while (hunk.placed.get(index) === line + index - known && file.weights[line + index - known] === WEIGHT.filler)
          index += step;
        for (; index >= hunk.start && index < hunk.end && !hunk.placed.has(index); index += step) {
          place(hunk, index, lineOf.get(origin.commit)?.get(origin.line + index - known) ?? -1);
        }
      }
    }
  }
  for (const candidate of candidates) if (!candidate.standsAlone && candidate.hunk.placed.size > 0) placeRun(candidate);
  return credits;
}

/** An edit's hunks that have left something in the file. Each is for one {@link matchLines}. */
export function findHunks(source: Source, file: WeighedLines): Hunk[] {
  const { hunks } = source.edit;
  const moved = new Set(hunks.flatMap(({ removed }) => hashesOf(removed)));
  return hunks.flatMap((hunk) => {
    const added = hashesOf(hunk.added);
    if (!added.some((hash) => file.places.has(hash))) return [];
    const above = hashesOf(hunk.above);
    const start = above.length;
    const hashes = above.concat(added, hashesOf(hunk.below));
    const end = start + added.length;
    const runs = findRuns({ hashes, start, end, line: hunk.line - start }, file);
    return { source, moved, hashes, start, end, runs, placed: new Map() };
  });
}

function judgeLine(hunk: Hunk, index: number, origin: Origin): ReturnType<typeof judgeOrigin> {
  const hash = hunk.hashes[index] ?? "";
  return hunk.moved.has(hash) ? "impossible" : judgeOrigin(hunk.source, origin, hash);
}

function appraise(hunk: Hunk, run: Run, file: WeighedLines, origins: readonly Origin[]): Candidate | undefined {
  // Most runs are one common line with nothing around it.
  if (run.to - run.from === 1 && run.support < WEIGHT.filler) return undefined;
  let own = 0;
  let filler = 0;
  let isLikely = false;
  let isLate = false;
  let isSamePerson = false;
  for (let index = run.from; index < run.to; index++) {
    const origin = origins[index + run.shift];
    const weight = file.weights[index + run.shift] ?? 0;
    if (weight === WEIGHT.filler) filler += weight;
    else if (origin) {
      const verdict = judgeLine(hunk, index, origin);
      if (verdict === "impossible") continue;
      own += weight;
      isLikely ||= verdict === "likely";
      isLate ||= verdict === "late";
      isSamePerson ||= isByPersonOf(hunk.source, origin.commit);
    }
  }
  if (isLate && !isLikely && own < BEYOND_DOUBT) return undefined;
  const proof = own + filler + run.support;
  const standsAlone = isLikely
    ? own >= BEYOND_DOUBT || (proof >= ENOUGH && !run.isAstray)
    : own > WEIGHT.unique && run.support >= WEIGHT.repeated && !run.isAstray;
  if (!standsAlone && (run.isAstray || run.support < WEIGHT.repeated)) return undefined;
  return { hunk, run, standsAlone, score: proof + (isSamePerson ? SAME_PERSON : 0) };
}

/** Where each line of each commit is now. */
function indexOrigins(origins: readonly Origin[]) {
  const lineOf = new Map<Origin["commit"], Map<number, number>>();
  origins.forEach((origin, line) => {
    const lines = lineOf.get(origin.commit) ?? new Map<number, number>();
    lineOf.set(origin.commit, lines.set(origin.line, line));
  });
  return lineOf;
}
