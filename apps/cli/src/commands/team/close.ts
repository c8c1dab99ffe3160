import { closeThread } from "@tracenote/overlap";
import { formatJson } from "@tracenote/terminal";
import { currentTeam } from "../../team-view.js";
import { formatThread } from "./format-threads.js";
import { tellTeam } from "./sync-now.js";

export async function close(id: string | undefined, { note, json }: { note?: string; json?: boolean }): Promise<void> {
  const team = await currentTeam();
  const thread = await closeThread(team, id, note);
  console.log(json ? formatJson(thread) : formatThread(thread));
  await tellTeam(team);
}
