import type { PlannedEdit } from "@tracenote/connector/hook";

/** A file's text once an edit is made; `undefined` if the edit does not say, or does not fit this text. */
export function textAfter(text: string, { content, deleted, replacements }: PlannedEdit): string | undefined {
  if (deleted) return "";
  if (content !== undefined || !replacements) return content;
  let result = unix(text);
  for (const { old, new: replacement, all } of replacements) {
    // A patch ends each of its lines, though the file's last line may have no end.
    if (old.endsWith("\n") && result && !result.endsWith("\n")) result += "\n";
    if (old === "") result += unix(replacement);
    else if (!result.includes(unix(old))) return undefined;
    else result = result[all ? "replaceAll" : "replace"](unix(old), () => unix(replacement));
  }
  return result;
}

/** The text as it was before an edit that has been made, where the edit says enough. */
export function textBefore(text: string, { path, replacements }: PlannedEdit): string | undefined {
  if (!replacements || replacements.some((replacement) => replacement.new === "")) return undefined;
  const backwards = replacements.toReversed().map(({ old, new: made, all }) => ({ old: made, new: old, all }));
  return textAfter(text, { path, replacements: backwards });
}

const unix = (text: string) => text.replaceAll("\r\n", "\n");
