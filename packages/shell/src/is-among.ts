/**
 * Whether a word is one of a list that is written with spaces between.
 * A hook runs once and exits, so compiling a regular expression for a few names costs it more than matching them saves.
 */
export function isAmong(word: string | undefined, list: string): boolean {
  return word !== undefined && word !== "" && !word.includes(" ") && ` ${list} `.includes(` ${word} `);
}
