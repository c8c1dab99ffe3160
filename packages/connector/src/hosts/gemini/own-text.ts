const OPEN = "<hook_context>";
const CLOSE = "</hook_context>";

/** A prompt or result without what hooks added to it, or the files that `@` brought in. */
export function ownText(text: string): string {
  const [first = "", ...rest] = (text.split("--- Content from referenced files ---", 1)[0] ?? "").split(OPEN);
  const kept = rest.map((part) =>
    part.includes(CLOSE) ? part.slice(part.indexOf(CLOSE) + CLOSE.length) : OPEN + part,
  );
  return (first + kept.join("")).trim();
}
