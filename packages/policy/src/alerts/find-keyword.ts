import { composed } from "../composed.js";

const WORD_CHARACTER = /[\p{Script=Latin}\p{Script=Cyrillic}\p{Script=Greek}\d]/u;

/** The first keyword that stands in a text as a whole word, in any case. Scripts without spaces match anywhere. */
export function findKeyword(keywords: readonly string[], text: string): { keyword: string; at: number } | undefined {
  const lower = composed(text).toLowerCase();
  const joins = (at: number) => WORD_CHARACTER.test(lower[at - 1] ?? "") && WORD_CHARACTER.test(lower[at] ?? "");
  for (const keyword of keywords) {
    const word = composed(keyword).toLowerCase();
    for (let at = lower.indexOf(word); at >= 0; at = lower.indexOf(word, at + 1)) {
      if (!joins(at) && !joins(at + word.length)) return { keyword, at };
    }
  }
  return undefined;
}
