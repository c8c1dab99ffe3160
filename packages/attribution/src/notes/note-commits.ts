import { join } from "node:path";
import type { Team } from "@tracenote/overlap";
import { readCache, writeAtomic } from "@tracenote/state";
import { UserError } from "@tracenote/terminal";
import { creditLines } from "../blame/credit-lines.js";
import type { KnownThreads } from "../blame/known-threads.js";
import { readCommittedVersion } from "../blame/read-version.js";
import { creditOf } from "../blame/to-ranges.js";
import type { Source } from "../match/origin.js";
import { type Change, findChanges, type Searched } from "./find-changes.js";
import { formatLines, formatRow, NOTES_REF } from "./note-format.js";
import { addRows, listNotes } from "./notes-tree.js";

/** Kept between runs. Without it, all commits since the first edit are looked at again, and nothing is noted twice. */
interface Progress {
  searched?: Searched;
  waiting: Change[];
}

const progressPath = ({ dir }: Team) => join(dir, "noted-commits.json");

/** Notes this clone's threads on each new commit that holds their lines, wherever it was made. `false` if the time ran out. */
export async function noteCommits(team: Team, known: KnownThreads, until: number): Promise<boolean> {
  const { root } = team.repo;
  const before = readCache<Progress>(progressPath(team));
  const { searched, changes } = await findChanges(root, known.edits, before?.searched);
  const waiting = [
    ...new Map(
      [...(before?.waiting ?? []), ...changes].map((change) => [`${change.commit} ${change.path}`, change]),
    ).values(),
  ];

  const rows = new Map<string, string[]>();
  let done = 0;
  for (const change of waiting) {
    if (done > 0 && Date.now() > until) break;
    const found = await rowsFor(team, known, change);
    if (found.length > 0) rows.set(change.commit, [...(rows.get(change.commit) ?? []), ...found]);
    done++;
  }
  if (rows.size > 0) await addRows(root, NOTES_REF, await listNotes(root, NOTES_REF), rows);
  writeAtomic(progressPath(team), JSON.stringify({ searched, waiting: waiting.slice(done) } satisfies Progress));
  return done === waiting.length;
}

async function rowsFor(team: Team, known: KnownThreads, { commit, path }: Change): Promise<string[]> {
  const version = await readCommittedVersion(team.repo.root, path, commit, true).catch((error) => {
    // Binary, too large, or since removed from the repo.
    if (!(error instanceof UserError)) throw error;
  });
  if (!version) return [];
  const linesOf = new Map<Source, number[]>();
  // Teammates' edits compete for the lines too, but each clone notes only its own.
  const [credits, { origins }] = await Promise.all([creditLines(team, version, known.edits), version.blame]);
  credits.forEach((source, line) => {
    if (!source?.isLocal || origins[line]?.commit?.id !== commit) return;
    const lines = linesOf.get(source) ?? [];
    lines.push(line);
    linesOf.set(source, lines);
  });
  return [...linesOf].map(([source, lines]) =>
    formatRow({ commit, path, lines: formatLines(lines), ...creditOf(source) }),
  );
}
