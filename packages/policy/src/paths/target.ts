import { lstatSync, readlinkSync, realpathSync } from "node:fs";
import { posix } from "node:path";
import { isAbsolutePath, repoPath, slashes } from "@tracenote/connector/hook";
import type { Place } from "./place.js";

/** A file or folder that a tool call would touch. */
export interface Target {
  access: "read" | "write" | "delete";
  /** As the call names it: relative to the root, or absolute outside it. */
  name: string;
  /** Likewise, once symlinks are followed. There are two where a shell and a tool would read `link/..` differently. */
  real: string[];
  /** It has a part that only the shell can fill in, such as `$FILE`. */
  isVague?: boolean;
}

const MAX_LINKS = 40;
const MAX_PATH = 4096;

const joined = (path: string, { cwd }: Place) => (isAbsolutePath(path) ? path : `${cwd}/${path}`);

export function absolutePath(path: string, place: Place): string {
  return posix.normalize(joined(path, place));
}

export function targetOf(written: string, access: Target["access"], place: Place): Target {
  const path = slashes(written);
  const nameOf = (absolute: string) => repoPath(absolute, place.root).replace(/(?<=.)\/$/, "");
  const plain = absolutePath(path, place);
  // Deleting a link leaves what it points at.
  const resolve = (absolute: string) =>
    access === "delete" && !/\/\.{0,2}$/.test(absolute) ? inRealFolder(absolute, 0) : realPath(absolute, 0);
  const readings = path.includes("..") ? [plain, joined(path, place)] : [plain];
  return { access, name: nameOf(plain), real: [...new Set(readings.map((reading) => nameOf(resolve(reading))))] };
}

/** Also for a file that is not there yet, and for a link to one: writing to the link would create it. */
function realPath(path: string, links: number): string {
  if (path.length > MAX_PATH || posix.dirname(path) === path || !path.includes("/")) return path;
  try {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (stats && !stats.isSymbolicLink()) return slashes(realpathSync.native(path));
    if (stats && links < MAX_LINKS) {
      const to = slashes(readlinkSync(path));
      return realPath(isAbsolutePath(to) ? to : `${posix.dirname(path)}/${to}`, links + 1);
    }
  } catch {
    // What cannot be looked at is judged by its name.
  }
  return inRealFolder(path, links);
}

function inRealFolder(path: string, links: number): string {
  return posix.join(realPath(posix.dirname(path), links), posix.basename(path));
}
