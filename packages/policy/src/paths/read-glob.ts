import picomatch from "picomatch";
import { composed } from "../composed.js";
import type { Glob } from "./match-glob.js";

/** Reads a glob as `.gitignore` does: without an inner `/` it applies at any depth, and a folder covers all that it holds. */
export function readGlob(pattern: string): Glob {
  const negated = pattern.startsWith("!");
  const written = composed(pattern)
    .slice(Number(negated))
    .replace(/\\(?![[\]()])/g, "/")
    .replace(/(?<=.)\/+$/, "");
  const anywhere = /^(?:\*\*\/)?[^/]+$/.test(written) && written !== "." && written !== "~";
  const body = written.replace(anywhere ? /^\*\*\// : /^\.?\/|^\.$/, "").replace(/\/\*\*$/, "") || "**";
  // Brackets are plain text in `app/(shop)/page.tsx`.
  const { source } = picomatch.makeRe(body.replace(/(?<!\\)[()]/g, "\\$&"), {
    dot: true,
    noextglob: true,
    nonegate: true,
    // Makes `[!a]` an exclusion.
    posix: true,
    windows: false,
    fastpaths: false,
  });
  const fixed = /^[^*?[{\\]*/.exec(body)?.[0] ?? "";
  const literals = body.replace(/\[.*\]|\{.*\}/, "*").split(/[*?\\/]/);
  return {
    pattern,
    negated,
    scope: anywhere
      ? "anywhere"
      : written.startsWith("/")
        ? "rooted"
        : /^(?:~|[a-z]:)(?:\/|$)/i.test(written)
          ? "outside"
          : "repo",
    source,
    hint: literals.reduce((longest, piece) => (piece.length > longest.length ? piece : longest)).toLowerCase(),
    base: fixed === body ? body : fixed.slice(0, Math.max(0, fixed.lastIndexOf("/"))),
  };
}
