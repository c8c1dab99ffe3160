// Joiners, variation selectors, combining marks, skin tones, tags and flags: where one character spans code points.
const MAY_JOIN = /[^\0-\u02ff]/;
/** How far past the cut a character may reach and still be seen whole. */
const LOOKAHEAD = 32;

let segmenter: Intl.Segmenter | undefined;

/** At most `max` UTF-16 units of `text`, ending in "…" if cut. It never splits a character, accented or emoji. */
export function truncate(text: string, max: number): string {
  if (text.length <= max) return text;
  if (max < 1) return "";
  return `${text.slice(0, characterStart(text, max - 1))}…`;
}

function characterStart(text: string, index: number): number {
  // Loading the segmenter takes milliseconds, which a hook can rarely spare.
  if (index === 0 || !MAY_JOIN.test(text.slice(index - 1, index + 1)) || standsAlone(text, index)) return index;
  segmenter ??= new Intl.Segmenter();
  return segmenter.segment(text.slice(0, index + LOOKAHEAD)).containing(index)?.index ?? index;
}

/** Greek, Cyrillic, box drawing, kana, Han and whole Hangul syllables never join what comes before them. */
function standsAlone(text: string, index: number): boolean {
  return /^[^\u0600-\u0605\u1100-\u11ff\u200c-\u200f\ud800-\udbff][ -~\u0370-\u0482\u2010-\u2027\u2500-\u259f\u3041-\u3096\u30a1-\u30fc\u4e00-\u9fff\uac00-\ud7a3]/.test(
    text.slice(index - 1, index + 1),
  );
}
