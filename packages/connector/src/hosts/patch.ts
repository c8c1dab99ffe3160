import type { PlannedEdit } from "./host.js";

const FILE_HEADER = /^\*\*\* (Add File|Update File|Delete File|Move to): *(\S.*)$/;

export function isPatch(text: string): boolean {
  return /^\*\*\* (?:Begin Patch|(?:Add|Update|Delete) File: )/m.test(text);
}

/** The edits in `apply_patch` text. A moved file gives two: the old path and the new. */
export function parsePatch(patch: string): PlannedEdit[] {
  const edits: PlannedEdit[] = [];
  let file: PlannedEdit | undefined;
  let hunk: { old: string; new: string } | undefined;

  for (const line of patch.split(/\r?\n/)) {
    const [, verb, name] = FILE_HEADER.exec(line) ?? [];
    if (name) {
      const path = name.trim();
      if (verb === "Move to") {
        if (file) file.deleted = true;
        edits.push({ path });
        continue;
      }
      if (verb === "Add File") file = { path, content: "" };
      else file = verb === "Delete File" ? { path, deleted: true } : { path, replacements: [] };
      edits.push(file);
      hunk = undefined;
    } else if (line.startsWith("@@") || line.startsWith("***")) {
      hunk = undefined;
      if (line.startsWith("*** End Patch")) file = undefined;
    } else if (file?.content !== undefined) {
      if (line.startsWith("+")) file.content += `${line.slice(1)}\n`;
    } else if (file?.replacements) {
      if (!hunk) {
        hunk = { old: "", new: "" };
        file.replacements.push(hunk);
      }
      if (!line.startsWith("+")) hunk.old += `${line.slice(1)}\n`;
      if (!line.startsWith("-")) hunk.new += `${line.slice(1)}\n`;
    }
  }
  return edits;
}
