import { statSync } from "node:fs";
import { join } from "node:path";
import type { Overlap } from "@tracenote/schema";
import { digest, readCache, writeAtomic } from "@tracenote/state";
import type { FileEdits } from "../clone/team-index.js";
import { compareEdits } from "../lines/compare-edits.js";
import { type Range, touches } from "../lines/diff-lines.js";
import type { Lines } from "../lines/hash-lines.js";
import { historyHolds } from "./already-pulled.js";
import type { Rival, Viewpoint } from "./rivals.js";

export interface FoundOverlap {
  file: string;
  kind: Overlap["kind"];
  rival: Rival;
  /** Where their changes fall in this copy. */
  ranges: Range[];
}

/** This side of the comparison. */
export interface OwnChange {
  file: string;
  /** The file as it is now; absent if it has no lines to compare. */
  lines?: Lines;
  /** The lines that are, or are about to be, changed here; absent if they could be any. */
  ranges?: Range[];
}

/** Those rivals whose work this copy lacks, and how near it comes to the change. The nearest are first. */
export function findOverlaps(view: Viewpoint, change: OwnChange, rivals: readonly Rival[]): FoundOverlap[] {
  const { file, lines, ranges: mine } = change;
  const overlaps = rivals.flatMap((rival): FoundOverlap | [] => {
    if (!rival.edits) return { file, kind: "claim", rival, ranges: [] };
    const theirs = rival.sharesCheckout ? inThisCopy(rival.edits, lines) : notYetHere(view, change, rival, rival.edits);
    if (!theirs) return [];
    // Two changes to a binary or to a file that one side lacks never merge.
    const isWhole = !lines || !mine || (lines.length === 2 && theirs.length === 0);
    const near = theirs.filter((range) => !mine || mine.some((own) => touches(own, range)));
    return isWhole || near.length > 0
      ? { file, kind: "lines", rival, ranges: near }
      : { file, kind: "file", rival, ranges: theirs };
  });
  return overlaps.sort((a, b) => Number(a.kind === "file") - Number(b.kind === "file") || b.rival.at - a.rival.at);
}

function inThisCopy(edits: FileEdits, lines: Lines | undefined): Range[] | undefined {
  if (!lines) return [];
  const { present, missing, isUnsure } = compareEdits(lines, edits.hunks);
  const ranges = isUnsure ? [...present, ...missing] : present;
  return ranges.length > 0 || edits.isVague ? ranges : undefined;
}

/** `count` hunks were seen to be here, while HEAD stood at `head`. */
interface Pulled {
  at: number;
  count: number;
  head: string;
}

/** `undefined` if this copy has all of the edits, or had them and has moved on. */
function notYetHere(view: Viewpoint, { file, lines }: OwnChange, rival: Rival, edits: FileEdits): Range[] | undefined {
  const { dir, repo, redactor } = view;
  const path = join(dir, "pulled", digest([repo.root, repo.branch, rival.key, file].join("\0")));
  const known = readCache<Pulled>(path);
  if (known?.at === edits.at && known.count === edits.hunks.length) return undefined;
  const head = () => String(statSync(join(repo.gitDir, "logs/HEAD"), { throwIfNoEntry: false })?.size);
  const remember = (pulled: Partial<Pulled>) => writeAtomic(path, JSON.stringify({ ...known, ...pulled }));

  const fresh = edits.hunks.slice(known?.count && known.count < edits.hunks.length ? known.count : 0);
  const result = lines && compareEdits(lines, fresh);
  const isCertain = result && !result.isUnsure && !edits.isVague;
  let isHere = result && result.missing.length === 0 && !result.hasUnplaced && !edits.isVague;
  if (!isHere && !isCertain && known?.head !== `${edits.at} ${head()}`) {
    isHere = historyHolds(repo.root, file, edits, rival.party().email, redactor);
    if (!isHere) remember({ head: `${edits.at} ${head()}` });
  }
  if (isHere) remember({ at: edits.at, count: edits.hunks.length });
  return isHere ? undefined : (result?.missing ?? []);
}
