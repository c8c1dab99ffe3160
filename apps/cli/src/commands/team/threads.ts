import { hostNamed } from "@tracenote/connector";
import { readThreads, repoPaths, searchThreads } from "@tracenote/overlap";
import type { Thread } from "@tracenote/schema";
import { formatJson, screenOf } from "@tracenote/terminal";
import { currentTeam } from "../../team-view.js";
import { formatThread, formatThreads } from "./format-threads.js";

interface Flags extends Partial<Record<"status" | "user" | "host" | "file", string>> {
  limit?: number;
  json?: boolean;
}

const TERMINAL_ROWS = 30;
const SHOWN_WHOLE = 5;

export async function threads(words: string[], { status, user, host, file, limit, json }: Flags): Promise<void> {
  const team = await currentTeam();
  const [path] = repoPaths(team, file === undefined ? [] : [file], process.cwd());
  const isWanted = (thread: Thread) =>
    (!status || thread.status === status) &&
    (!user ||
      [thread.user, ...thread.user.split(" "), thread.email].some(
        (name) => name?.toLowerCase() === user.toLowerCase(),
      )) &&
    (!host || thread.tool === (hostNamed(host)?.framework ?? host)) &&
    (!path || thread.files_touched.some((edited) => path === "." || `${edited}/`.startsWith(`${path}/`)));
  const all = readThreads(team);
  const found = (words.length > 0 ? searchThreads(all, words.join(" ")) : all).filter(isWanted);
  const usual = words.length > 0 ? SHOWN_WHOLE : screenOf().isTerminal ? TERMINAL_ROWS : undefined;
  const shown = found.slice(0, limit ?? (json ? undefined : usual));

  if (json) console.log(formatJson(shown));
  else if (all.length === 0) console.error("This repo has no threads yet. Each agent session in it becomes one.");
  else if (shown.length === 0) console.error("No thread matches.");
  else console.log(words.length > 0 ? shown.map(formatThread).join("\n\n") : formatThreads(shown));
  if (limit === undefined && shown.length < found.length) console.error("There are more; use --limit or a filter.");
}
