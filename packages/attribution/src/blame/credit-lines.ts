import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Team } from "@tracenote/overlap";
import { type EditIndex, sourcesFor } from "../match/edit-index.js";
import { matchLines } from "../match/match-lines.js";
import type { Source } from "../match/origin.js";
import { weighLines } from "../match/weigh-lines.js";
import type { FileVersion } from "./read-version.js";

/** At each line's index, the edit that its hash shows to have written it. */
export function creditLines({ repo, config }: Team, version: FileVersion, edits: EditIndex): (Source | undefined)[] {
  if (edits.size === 0) return [];
  const file = weighLines(version.text, config.redactor);
  const sources = sourcesFor(file, version.paths, edits, (path) => !existsSync(join(repo.root, path)));
  return matchLines(file, version.origins, sources);
}
