import { isAbsolutePath } from "@tracenote/connector/hook";
import { composed } from "../composed.js";
import type { Place } from "./place.js";

/** A glob, compiled once when the config changes, so that the hook needs no glob library. */
export interface Glob {
  pattern: string;
  negated: boolean;
  /** A `rooted` one starts with `/`: the repo's root for a path inside it, and the disk's for a path outside. */
  scope: "anywhere" | "repo" | "rooted" | "outside";
  /** A regular expression for one path, or with `anywhere`, for one name in it. */
  source: string;
  /** Text that every match holds, in lower case. It saves compiling most of the expressions. */
  hint: string;
  /** The start of the pattern that has no wildcard. */
  base: string;
}

const MAX_DEPTH = 256;

/** The last glob of a list that covers a path, unless that one is negated. */
export function globCovering<G extends Glob>(globs: readonly G[], written: string, place: Place): G | undefined {
  const path = composed(written);
  const isOutside = isAbsolutePath(path);
  const inHome = path.startsWith(`${place.userHome}/`) ? `~${path.slice(place.userHome.length)}` : path;
  const lower = `${path}\n${inHome}`.toLowerCase();
  const flags = process.platform !== "linux" || /^[a-z]:/i.test(place.root) ? "i" : "";

  const last = globs.findLast(({ hint, scope, source, base }) => {
    if (!lower.includes(hint) || scope === (isOutside ? "repo" : "outside")) return false;
    const names = (base[0] === "~" ? inHome : path).split("/", MAX_DEPTH).filter(Boolean);
    const expression = new RegExp(source, flags);
    return names.some((name, i) => expression.test(scope === "anywhere" ? name : names.slice(0, i + 1).join("/")));
  });
  return last?.negated ? undefined : last;
}
