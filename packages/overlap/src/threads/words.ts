/** Words that any task may hold, and that say nothing about which. */
const EMPTY_WORDS = new Set(
  (
    "about add after again all also and any are been before but can change check code could did does done else file fix for from get " +
    "had has have help her here his how into its just let like look make more need new not now one only other our out please redacted " +
    "run see she should show some src sure tell than thank that the their them then there these they thing this those too try update use " +
    "want was were what when where which while who why will with work would write yes you your " +
    "bug command edit fail function line pass ran read still test"
  ).split(" "),
);

const MAX_WORD = 40;

/** The telling words of a text, in a form that its variants share: `cartTotals` gives `cart` and `total`. */
export function wordsOf(text: string): string[] {
  // Classes of Unicode letters take a hook milliseconds to compile, so all beyond Latin-1 signs and punctuation counts as a letter.
  const pieces = text
    .replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .match(/[\u3040-\u9fff\uac00-\ud7a3]+|[a-z\d\u00c0-\u1fff]+/g);
  const words = (pieces ?? []).flatMap((piece) => {
    if (piece >= "\u3040") return pairsOf(piece);
    const stem = piece.length > 4 ? piece.replace(/(?:ing|ed|(?<!s)s)$/, "") : piece;
    const isTelling = stem.length > 2 && stem.length <= MAX_WORD && !EMPTY_WORDS.has(piece) && !EMPTY_WORDS.has(stem);
    return isTelling ? (stem.length > 4 ? stem.replace(/e$/, "") : stem) : [];
  });
  return [...new Set(words)];
}

/** Chinese and Japanese leave no space between words. */
function pairsOf(run: string): string[] {
  return run.length < 2 ? [run] : Array.from({ length: run.length - 1 }, (_, i) => run.slice(i, i + 2));
}
