import { realpathSync } from "node:fs";
import { posix } from "node:path";

const DRIVE = /^[A-Za-z]:\//;

/** With forward slashes, and without the prefix of a long Windows path. */
export const slashes = (path: string) => path.replace(/^\\\\\?\\/, "").replaceAll("\\", "/");

export function isAbsolutePath(path: string): boolean {
  return path.startsWith("/") || DRIVE.test(path);
}

/**
 * A path as an agent wrote it, made relative to `root` with forward slashes; absolute if it lies outside.
 * Windows paths are read the same on every system.
 */
export function repoPath(path: string, root: string, cwd = root): string {
  const written = slashes(path);
  // An imported session may not say where it ran.
  if (!cwd) return posix.normalize(written);
  const absolute = posix.normalize(isAbsolutePath(written) ? written : `${slashes(cwd)}/${written}`);
  const top = posix.normalize(slashes(root));
  // The same folder can go by two names, as /tmp and /private/tmp do.
  return below(top, absolute) ?? below(top, resolveLinks(absolute)) ?? absolute;
}

function below(root: string, path: string): string | undefined {
  const prefix = root.endsWith("/") ? root : `${root}/`;
  const start = `${path}/`.slice(0, prefix.length);
  const isBelow = DRIVE.test(prefix) ? start.toLowerCase() === prefix.toLowerCase() : start === prefix;
  return isBelow ? path.slice(prefix.length) || "." : undefined;
}

/** An absolute path with the links resolved in as much of it as exists. */
export function resolveLinks(path: string): string {
  let rest = "";
  for (let known = path; known.length > 1 && known.length < 4096; known = posix.dirname(known)) {
    try {
      return slashes(realpathSync.native(known)) + rest;
    } catch {
      rest = `/${posix.basename(known)}${rest}`;
    }
  }
  return path;
}
