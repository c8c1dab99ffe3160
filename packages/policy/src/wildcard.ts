/** Whether a whole text fits a pattern in which `*` is any run of characters. It never backtracks. */
export function fitsWildcard(pattern: string, text: string): boolean {
  if (!pattern.includes("*")) return pattern === text;
  const pieces = pattern.split("*");
  const last = pieces.pop() as string;
  let at = 0;
  for (const [i, piece] of pieces.entries()) {
    const found = text.indexOf(piece, at);
    if (found < 0 || (i === 0 && found > 0)) return false;
    at = found + piece.length;
  }
  return text.length - last.length >= at && text.endsWith(last);
}
