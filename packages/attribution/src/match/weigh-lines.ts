import { hashLines, type Lines, splitLines } from "@tracenote/overlap";
import type { Redactor } from "@tracenote/redact";

/** A file's lines, and how much finding each of them proves. Line n, counted from 1, is at index n. */
export interface WeighedLines {
  hashes: Lines;
  weights: readonly number[];
  /** Where each hash occurs, in order. */
  places: ReadonlyMap<string, readonly number[]>;
}

export const WEIGHT = { filler: 0.15, repeated: 0.4, unique: 1 } as const;

/** What anyone would have written there: a blank, punctuation, a closing tag or a bare keyword. */
const FILLER =
  /^[\s!-/:-@[-`{-~]*(?:(?:<\/[\w.-]+>|else|end|fi|done|esac|do|then|try|finally|break|continue|return|pass)[\s!-/:-@[-`{-~]*)?$/;
const LONGEST_FILLER = 200;

export function weighLines(text: string, redactor: Redactor): WeighedLines {
  const hashes = hashLines(text, redactor);
  const places = new Map<string, number[]>();
  hashes.forEach((hash, line) => {
    const known = places.get(hash);
    if (known) known.push(line);
    else places.set(hash, [line]);
  });
  const weights = splitLines(text).map((line, index) => {
    if (line.length <= LONGEST_FILLER && FILLER.test(line)) return WEIGHT.filler;
    return places.get(hashes[index + 1] ?? "")?.length === 1 ? WEIGHT.unique : WEIGHT.repeated;
  });
  return { hashes, places, weights: [WEIGHT.repeated, ...weights, WEIGHT.repeated] };
}
