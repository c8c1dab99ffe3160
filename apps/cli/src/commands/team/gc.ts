import { collectGarbage } from "@tracenote/overlap";
import { formatJson } from "@tracenote/terminal";
import { currentTeam } from "../../team-view.js";
import { plural } from "./format-threads.js";
import { withAdvice } from "./sync-now.js";

export async function gc({ json }: { json?: boolean }): Promise<void> {
  const collected = await withAdvice(collectGarbage(await currentTeam()));
  const { threads, claims, refs } = collected;
  const removed = refs > 0 ? ` Removed the refs of ${plural(refs, "abandoned clone")}.` : "";
  console.log(
    json ? formatJson(collected) : `Expired ${plural(threads, "thread")} and ${plural(claims, "claim")}.${removed}`,
  );
}
