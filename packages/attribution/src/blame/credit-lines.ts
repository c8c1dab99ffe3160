import { existsSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Team } from "@tracenote/overlap";
import { type EditIndex, sourcesFor } from "../match/edit-index.js";
import { findHunks, matchLines } from "../match/match-lines.js";
import type { Source } from "../match/origin.js";
import { weighLines } from "../match/weigh-lines.js";
import type { FileVersion } from "./read-version.js";

/** At each line's index, the edit that its hash shows to have written it. Much of this is done while git blames. */
export async function creditLines(
  { repo, config }: Team,
  version: FileVersion,
  edits: EditIndex,
): Promise<(Source | undefined)[]> {
  if (edits.size === 0) return [];
  const file = weighLines(version.text, config.redactor);
  const found = new Map(edits.get(version.path)?.map((source) => [source, findHunks(source, file)]));
  const { origins, paths } = await version.blame;
  // A git that was started on the same result gets its input first.
  await nextTurn();
  const sources = sourcesFor(file, paths, edits, (path) => !existsSync(join(repo.root, path)));
  const hunks = sources.flatMap((source) => found.get(source) ?? findHunks(source, file));
  return matchLines(file, origins, hunks);
}
