export type FileKind = "threads" | "audit" | "settings";

/** One of Sticky Note's files, from a folder or a branch. */
export interface SourceFile {
  /** Its name in messages. */
  label: string;
  kind: FileKind;
  bytes: Buffer;
}

/** Something that was left out, and why. */
export interface Problem {
  file: string;
  line?: number;
  message: string;
}

export const MAX_FILE_BYTES = 128 * 1024 * 1024;
export const TOO_LARGE = "It is over 128 MB; split it, and import the parts.";

/** What a file holds, going by its path. Backups, presence and transcripts are passed over. */
export function kindOf(name: string): FileKind | undefined {
  const path = name.toLowerCase();
  if (/(?:^|\/)(?:audit\/[^/]+|[^/]*audit)\.jsonl$/.test(path)) return "audit";
  if (path.endsWith("sticky-note-config.json")) return "settings";
  return path.endsWith("sticky-note.json") ? "threads" : undefined;
}
