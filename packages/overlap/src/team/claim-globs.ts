import picomatch from "picomatch";

/** Each wildcard multiplies the time that a match can take, and teammates' globs run inside every hook. */
export const MAX_WILDCARDS = 4;

export const isGlob = (path: string) => /[*?]|\{.*,.*\}/.test(path);

/** The source of a regular expression; `undefined` if the glob is too intricate. Brackets are plain characters, as in `app/[id]`. */
export function globSource(glob: string): string | undefined {
  if (glob.length > 200 || (glob.match(/\*+|\{/g)?.length ?? 0) > MAX_WILDCARDS) return undefined;
  const plain = glob.replace(/[\\()[\]!+@|^$"]/g, "\\$&");
  try {
    // As in .gitignore, a glob with no folder in it applies in every folder.
    return picomatch.makeRe(glob.includes("/") ? plain : `**/${plain}`, { dot: true, windows: false }).source;
  } catch {
    return undefined;
  }
}
