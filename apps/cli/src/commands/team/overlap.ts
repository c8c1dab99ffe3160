import { findTeamOverlaps, formatLines, repoPaths } from "@tracenote/overlap";
import type { Overlap } from "@tracenote/schema";
import { type Column, formatJson, formatTable, screenOf } from "@tracenote/terminal";
import { currentTeam } from "../../team-view.js";
import { shortId } from "./format-threads.js";

function place({ kind, lines }: Overlap): string {
  if (kind === "claim") return "claimed";
  const at = lines.length > 0 ? formatLines(lines) : undefined;
  return kind === "lines" ? (at ?? "whole file") : `elsewhere${at ? `, ${at}` : ""}`;
}

const COLUMNS: Column<Overlap>[] = [
  { head: "FILE", cell: ({ file }) => file, tone: () => "bold" },
  { head: "WHERE", cell: place, tone: ({ kind }) => (kind === "file" ? "yellow" : "red") },
  { head: "USER", cell: ({ theirs }) => theirs.user },
  { head: "HOST", cell: ({ theirs }) => theirs.tool },
  { head: "BRANCH", cell: ({ theirs }) => theirs.branch },
  { head: "ID", cell: ({ theirs }) => shortId(theirs.claim_id ?? theirs.thread_id), tone: () => "cyan" },
  { head: "TASK", cell: ({ theirs }) => theirs.task },
];

export async function overlap(files: string[], { json }: { json?: boolean }): Promise<void> {
  const team = await currentTeam();
  const found = await findTeamOverlaps(team, files.length > 0 ? repoPaths(team, files, process.cwd()) : undefined);
  if (json) console.log(formatJson(found));
  else console.log(found.length > 0 ? formatTable(found, COLUMNS, screenOf()) : "Nobody else's work overlaps.");
}
