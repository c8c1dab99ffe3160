import { handOver, readThreads, searchThreads } from "@tracenote/overlap";
import { formatJson, UserError } from "@tracenote/terminal";
import { currentTeam } from "../../team-view.js";
import { formatThread, formatThreads } from "./format-threads.js";

export async function resumeThread(words: string[], { json }: { json?: boolean }): Promise<void> {
  const team = await currentTeam();
  const live = readThreads(team).filter(({ status }) => status !== "expired");
  const [best, ...others] = searchThreads(live, words.join(" "));
  if (!best) throw new UserError(`No thread matches "${words.join(" ")}"; \`tracenote threads\` lists them.`);
  handOver(team, best);
  if (json) return console.log(formatJson(best));
  console.log(`${formatThread(best)}\n\nThe next session that starts in this checkout carries on from it.`);
  if (others.length > 0) console.log(`\nFor another, give its id:\n${formatThreads(others.slice(0, 3))}`);
}
