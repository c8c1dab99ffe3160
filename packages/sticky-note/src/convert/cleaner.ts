import { repoPath } from "@tracenote/connector";
import { isRepoPath } from "@tracenote/overlap";
import type { Redactor } from "@tracenote/redact";
import { digest } from "@tracenote/state";

type Text = string | null | undefined;

/** Makes Sticky Note's values fit to store: it redacts nothing itself. */
export interface Cleaner {
  text(value: Text, max: number): string;
  /** Those that lie inside the repo, relative to it. */
  paths(values: readonly Text[] | null | undefined, max: number): string[];
  /** The id itself if it can name a file and is no secret, else one made from it. */
  id(value: string): string;
}

export function cleanerFor(root: string, redactor: Redactor): Cleaner {
  const text = (value: Text, max: number) => redactor.preview(value ?? "", max);
  return {
    text,
    paths(values, max) {
      const paths = (values ?? []).flatMap((value) => (value ? text(repoPath(value, root), 1000) : []));
      return [...new Set(paths.filter((path) => path !== "." && isRepoPath(path)))].slice(0, max);
    },
    id: (value) =>
      /^[\w-]{8,100}$/.test(value) && redactor.redact(value) === value ? value : `sticky-${digest(value)}`,
  };
}
