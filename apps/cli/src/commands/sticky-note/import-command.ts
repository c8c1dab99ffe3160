import { resolve } from "node:path";
import { openTeam } from "@tracenote/overlap";
import { printableLine } from "@tracenote/redact";
import { type ImportResult, importStickyNote } from "@tracenote/sticky-note";
import { type Column, formatJson, formatTable, screenOf } from "@tracenote/terminal";
import { runtime } from "../../runtime.js";

const PROBLEMS_SHOWN = 20;

const COLUMNS: Column<[string, ImportResult["threads"]]>[] = [
  { head: "WHAT", cell: ([name]) => name },
  { head: "FOUND", cell: ([, { found }]) => found, alignRight: true },
  { head: "ADDED", cell: ([, { added }]) => added, alignRight: true },
];

export async function importCommand(path: string | undefined, { json }: { json?: boolean }): Promise<void> {
  const team = openTeam(runtime(), process.cwd());
  const result = await importStickyNote(team, path === undefined ? team.repo.root : resolve(path));
  const { threads, claims, audit_entries, settings, notes, problems } = result;
  if (problems.length > 0 && [threads, claims, audit_entries, settings].every(({ found }) => found === 0)) {
    process.exitCode = 1;
  }
  if (json) return console.log(formatJson(result));

  for (const { file, line, message } of problems.slice(0, PROBLEMS_SHOWN)) {
    console.error(`${printableLine(file)}${line ? `:${line}` : ""}  ${printableLine(message)}`);
  }
  if (problems.length > PROBLEMS_SHOWN) console.error(`${problems.length - PROBLEMS_SHOWN} more; --json lists them.`);
  const rows = Object.entries({ threads, claims, "audit entries": audit_entries, settings });
  console.log(formatTable(rows, COLUMNS, screenOf()));
  console.log(["", ...notes, "See them with `tracenote threads` and `tracenote audit`."].join("\n"));
}
