import { chmodSync, mkdirSync, realpathSync, rmdirSync, rmSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { decodeText, errorMessage, ifPresent, lostCharacters, readIfPresent, writeAtomic } from "@tracenote/state";

/** What `init` or `uninstall` did to one file. */
export interface FileChange {
  path: string;
  action: "created" | "updated" | "removed" | "unchanged" | "skipped";
  /** Why it was skipped, or what else the person should know. */
  note?: string;
  line?: number;
}

/** Thrown by an edit to leave its file alone. */
export class Unreadable extends Error {
  override name = "Unreadable";
  readonly line: number | undefined;

  constructor(message: string, line?: number) {
    super(message);
    this.line = line;
  }
}

/**
 * Rewrites one of the user's files, keeping its mode and any link to it. `edit` gets "" for a missing file, and
 * returns `undefined` to have none. A failure is reported, not thrown, so that the other files are still done.
 */
export function changeFile(path: string, edit: (text: string) => string | undefined): FileChange {
  try {
    const bytes = readIfPresent(path);
    const before = bytes ? decodeText(bytes) : "";
    const after = edit(before);
    if (after === before || (after === undefined && !bytes)) return { path, action: "unchanged" };
    const target = ifPresent(() => realpathSync(path)) ?? path;
    if (after === undefined) {
      rmSync(path);
      removeEmptyFolders(dirname(path));
      return { path, action: "removed" };
    }
    if (bytes && lostCharacters(bytes, before)) {
      throw new Unreadable("It is not in UTF-8 or UTF-16; save it as UTF-8.");
    }
    const mode = bytes && statSync(target).mode;
    mkdirSync(dirname(target), { recursive: true });
    writeAtomic(target, after, mode ?? 0o666);
    if (mode) chmodSync(target, mode);
    const note =
      bytes && !bytes.equals(Buffer.from(before)) ? "Saved as plain UTF-8, which is what agents read." : undefined;
    return { path, action: bytes ? "updated" : "created", note };
  } catch (error) {
    return {
      path,
      action: "skipped",
      note: errorMessage(error),
      line: error instanceof Unreadable ? error.line : undefined,
    };
  }
}

/** Ours are at most two deep, as in `.github/hooks`. */
function removeEmptyFolders(folder: string): void {
  try {
    rmdirSync(folder);
    if (/[\\/]\.\w+$/.test(dirname(folder))) rmdirSync(dirname(folder));
  } catch {
    // Something of the user's is in it.
  }
}
