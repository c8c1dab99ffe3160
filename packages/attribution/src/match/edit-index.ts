import { hashesOf, type KnownRecord } from "@tracenote/overlap";
import type { Source } from "./origin.js";
import { WEIGHT, type WeighedLines } from "./weigh-lines.js";

/** The edits that can be credited with lines, by the path that they were made under. */
export type EditIndex = ReadonlyMap<string, readonly Source[]>;

export function indexEdits(threads: readonly KnownRecord[]): EditIndex {
  const index = new Map<string, Source[]>();
  for (const thread of threads) {
    for (const edit of thread.edits) {
      // An inferred edit may hold a person's lines.
      if (edit.inferred || !edit.hunks.some(({ added }) => added)) continue;
      const sources = index.get(edit.path) ?? [];
      sources.push({ thread, edit, isLocal: thread.local, time: Date.parse(edit.at), isElsewhere: false });
      index.set(edit.path, sources);
    }
  }
  return index;
}

/**
 * The edits made to a file under any of its `names`. Git never sees a name that was given up before a commit or
 * squashed away, so a path that is gone also counts if the lines written there are found here.
 */
export function sourcesFor(
  file: WeighedLines,
  names: ReadonlySet<string>,
  index: EditIndex,
  isGone: (path: string) => boolean,
): Source[] {
  return [...index].flatMap(([path, sources]) => {
    if (names.has(path)) return sources;
    return isGone(path) && isMostlyIn(file, sources) ? sources.map((source) => ({ ...source, isElsewhere: true })) : [];
  });
}

function isMostlyIn({ places, weights }: WeighedLines, sources: readonly Source[]): boolean {
  const seen = new Set<string>();
  for (const { above, removed, added, below } of sources.flatMap(({ edit }) => edit.hunks)) {
    for (const hash of hashesOf(removed)) seen.delete(hash);
    for (const hash of [above, added, below].flatMap(hashesOf)) seen.add(hash);
  }
  const found = [...seen].flatMap((hash) => places.get(hash)?.[0] ?? []);
  const missing = seen.size - found.length;
  return found.filter((line) => weights[line] === WEIGHT.unique).length > missing / 2;
}
