import type { Connection } from "./connection.js";

/** The word index lists the traces for each beginning of up to this many characters. */
const INDEXED_PREFIX = 4;
const MAX_COMPLETIONS = 32;

/**
 * The word index's query for traces in which each of these begins a word.
 * For a beginning that it has no list for, the index gathers every match before it gives the first, whereas it reads
 * whole words only as far as the page needs. So a longer beginning is spelled out as the words that it begins.
 */
export function matchWords(db: Connection, words: readonly string[]): string {
  const alternatives = (word: string) =>
    ([...word].length > INDEXED_PREFIX &&
      completions(db, word)
        ?.map((whole) => `"${whole}"`)
        .join(" OR ")) ||
    `"${word}"*`;
  return words.map((word) => `(${alternatives(word)})`).join(" AND ");
}

/** `undefined` if there are too many. */
function completions(db: Connection, beginning: string): string[] | undefined {
  const found: string[] = [];
  // One seek for each word: reading on would pass every trace that holds it.
  for (let from = beginning; found.length <= MAX_COMPLETIONS; from = `${found.at(-1)}\x01`) {
    const [word] = db.rows<[string]>("term", "SELECT term FROM word_list WHERE term >= ? LIMIT 1", [from]).flat();
    if (!word?.startsWith(beginning)) return found;
    found.push(word);
  }
  return undefined;
}
