import { isAmong } from "./is-among.js";

export interface Redirect {
  /** Without its file descriptor: `2>>` is `>>`. */
  op: string;
  target: string;
}

/** One program with its arguments. */
export interface SimpleCommand {
  /** With quotes removed, and without leading `NAME=value` words. What only running it could tell, such as `$1`, stays as written. */
  words: string[];
  redirects: Redirect[];
  /** Where it runs, if the line has changed folder. Absolute, or relative to where the line starts. */
  directory?: string;
  /** Its standard input, if the line spells that out: a here-document, a here-string or a piped `echo`. */
  input?: string;
  /** The words of the command whose output it reads. */
  pipedFrom?: string[];
}

export type Dialect = "posix" | "powershell";

/** `/usr/bin/git` and `Git.exe` are both `git`. */
export function programName(word: string | undefined = ""): string {
  const name = word.slice(Math.max(word.lastIndexOf("/"), word.lastIndexOf("\\")) + 1).toLowerCase();
  return isAmong(name.slice(-4), ".exe .cmd .bat") ? name.slice(0, -4) : name;
}

/** A path as seen from where the line starts. `..` is kept, since only the disk knows what it means after a symlink. */
export function within(directory: string | undefined, path: string): string {
  if (!directory || /^(?:[/\\~$]|[a-z]:)/i.test(path)) return path;
  return directory.endsWith("/") ? directory + path : `${directory}/${path}`;
}
