import { gitIdentity } from "@tracenote/connector";
import type { Overlap, Party, Thread } from "@tracenote/schema";
import { sessionNotes } from "../clone/session-notes.js";
import { openIndex } from "../clone/team-index.js";
import { changesBetween } from "../lines/diff-lines.js";
import { readCopy } from "../lines/read-copy.js";
import { lineNumbers } from "../overlaps/describe-overlap.js";
import { type FoundOverlap, findOverlaps } from "../overlaps/find-overlaps.js";
import { covers, rivalsFor, type Viewpoint } from "../overlaps/rivals.js";
import { standingOverlaps } from "../overlaps/standing-overlaps.js";
import { OVERLAP_MS } from "../settings.js";
import { globSource, isGlob } from "./claim-globs.js";
import type { Team } from "./open-team.js";
import { readKnown, readThreads } from "./read-team.js";
import { ownThreads } from "./team-files.js";
import { changedFiles, committedLines } from "./work-tree.js";

/**
 * Others' work on what this checkout is changing, through its agents or by hand. With `files` (repo-relative; folders and globs too), it is
 * all of others' work on those, as before an edit that could be anywhere in them.
 */
export async function findTeamOverlaps(team: Team, files?: readonly string[], threads?: Thread[]): Promise<Overlap[]> {
  const { runtime, dir, repo, settings, config } = team;
  const index = openIndex(dir);
  const view: Viewpoint = { ...runtime, dir, repo, index, settings, redactor: config.redactor, now: Date.now() };
  const me = { user: gitIdentity(repo.root).user ?? "unknown", branch: repo.branch };
  const linesOf = (file: string) => readCopy(repo.root, file, config.redactor)?.lines;
  try {
    if (files) {
      const found = filesMeant(team, files).flatMap((file) =>
        findOverlaps(view, { file, lines: linesOf(file) }, rivalsFor(view, file)),
      );
      return found.map((overlap) => overlapOf(overlap, me));
    }
    const overlaps = ofThreads(team, view, threads ?? readThreads(team));
    const covered = new Set(overlaps.map(({ file }) => file));
    for (const file of await changedFiles(repo.root)) {
      const rivals = covered.has(file) ? [] : rivalsFor(view, file).filter(({ sharesCheckout }) => !sharesCheckout);
      if (rivals.length === 0) continue;
      const [lines, committed] = [linesOf(file), await committedLines(team, file)];
      const ranges = lines && committed && changesBetween(lines, committed);
      overlaps.push(...findOverlaps(view, { file, lines, ranges }, rivals).map((overlap) => overlapOf(overlap, me)));
    }
    return overlaps;
  } finally {
    index.close();
  }
}

/** The paths themselves, and all below or matching them that anyone has edited or claimed. */
function filesMeant(team: Team, paths: readonly string[]): string[] {
  const wanted = { paths: [...paths], globs: paths.filter(isGlob).flatMap((glob) => globSource(glob) ?? []) };
  const { records, claims } = readKnown(team);
  const known = [...records.flatMap(({ files_touched }) => files_touched), ...claims.flatMap((claim) => claim.paths)];
  return [...new Set([...paths, ...known.filter((path) => covers(wanted, path))])];
}

function ofThreads({ dir, repo }: Team, view: Viewpoint, threads: readonly Thread[]): Overlap[] {
  const pairs = new Set<string>();
  return threads.flatMap(({ id, local, user, tool, branch, prompts, files_touched, last_activity_at, closed_at }) => {
    const isRecent = view.now - Date.parse(last_activity_at) <= OVERLAP_MS;
    if (!local || !isRecent || ownThreads.read(dir, id)?.checkout !== repo.root) return [];
    // An open session may have been stopped at a file, and be about to try again.
    const files = new Set([...files_touched, ...(closed_at ? [] : sessionNotes(dir, id).recentFiles())]);
    return standingOverlaps({ ...view, id }, [...files]).flatMap((overlap) => {
      const pair = [overlap.file, ...[id, overlap.rival.key].sort()].join("\0");
      if (pairs.has(pair) || (closed_at && overlap.rival.sharesCheckout)) return [];
      pairs.add(pair);
      return overlapOf(overlap, { user, thread_id: id, tool, branch, task: prompts[0] });
    });
  });
}

function overlapOf({ file, kind, ranges, rival }: FoundOverlap, mine: Party): Overlap {
  const { email: _, ...theirs } = rival.party();
  return { file, kind, lines: lineNumbers(ranges), theirs, mine };
}
