import { NOT_SHARED, readThreads, setShared, sharingOf, skippedRefs } from "@tracenote/overlap";
import { printableLine } from "@tracenote/redact";
import { formatJson, UserError } from "@tracenote/terminal";
import { currentTeam } from "../../team-view.js";
import { plural } from "./format-threads.js";
import { syncNow } from "./sync-now.js";

export async function sync({ earlier, json }: { earlier?: boolean; json?: boolean }): Promise<void> {
  const team = await currentTeam();
  if (!team.settings.shares) return console.log(json ? formatJson({ sharing: false }) : NOT_SHARED);
  if (earlier && sharingOf(team).hasOptedOut)
    throw new UserError("You have opted out of sharing; `tracenote share` says how to opt in again.");
  if (earlier) await setShared(team, true);

  const { remote } = await syncNow(team);
  const { shared, kept, hasOptedOut } = sharingOf(team);
  const received = readThreads(team).filter(({ local }) => !local).length;
  const skipped = skippedRefs(team);
  if (json)
    return console.log(formatJson({ sharing: !hasOptedOut, remote, shared: shared.size, kept, received, skipped }));
  const yours = hasOptedOut ? "you have opted out of sharing" : `you share ${plural(shared.size, "thread")}`;
  console.log(printableLine(`Synced with ${remote}: ${yours}, and have ${received} from other clones.`));
  if (kept > 0 && !hasOptedOut)
    console.log(
      `Kept here, being imported or from before sharing began: ${plural(kept, "thread")}. --earlier shares those too.`,
    );
  for (const note of skipped) console.error(printableLine(note));
}
