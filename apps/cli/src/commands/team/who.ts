import { readClaims, readPresence } from "@tracenote/overlap";
import type { Presence } from "@tracenote/schema";
import { type Column, formatAge, formatJson, formatTable, screenOf } from "@tracenote/terminal";
import { currentTeam } from "../../team-view.js";
import { formatClaims, shortId, someFiles, statusTone } from "./format-threads.js";

const COLUMNS: Column<Presence>[] = [
  { head: "USER", cell: ({ user }) => user, tone: () => "bold" },
  { head: "HOST", cell: ({ tool }) => tool },
  { head: "THREAD", cell: ({ thread_id }) => shortId(thread_id), tone: () => "cyan" },
  { head: "STATUS", cell: ({ status }) => status, tone: statusTone },
  { head: "ACTIVE", cell: ({ last_activity_at }) => formatAge(last_activity_at) },
  { head: "BRANCH", cell: ({ branch }) => branch },
  { head: "EDITING", cell: ({ files }) => someFiles(files, 2) },
  { head: "TASK", cell: ({ task }) => task },
];

export async function who({ json }: { json?: boolean }): Promise<void> {
  const team = await currentTeam();
  const active = readPresence(team);
  if (json) return console.log(formatJson(active));
  console.log(active.length > 0 ? formatTable(active, COLUMNS, screenOf()) : "No session is going on now.");
  const claims = readClaims(team);
  if (claims.length > 0) console.log(`\n${formatClaims(claims)}`);
}
