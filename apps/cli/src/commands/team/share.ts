import { join } from "node:path";
import { NOT_SHARED, optIn, optOut, sharingOf, WHAT_IS_SHARED } from "@tracenote/overlap";
import { formatJson, UserError } from "@tracenote/terminal";
import { currentTeam } from "../../team-view.js";
import { plural } from "./format-threads.js";
import { syncNow } from "./sync-now.js";

export async function share(choice: "on" | "off" | undefined, { json }: { json?: boolean }): Promise<void> {
  const team = await currentTeam();
  const { settings, runtime } = team;
  const inConfig = `"share": false in ${join(runtime.home, "config.json")}`;
  if (choice === "on") {
    if (!settings.shares) throw new UserError(NOT_SHARED);
    if (settings.optedOut) throw new UserError(`You have opted out in every repo; remove ${inConfig}.`);
    optIn(team.dir);
  }
  if (choice === "off") {
    await optOut(team);
    await syncNow(team).catch((error) => {
      // A repo that does not share may well have no remote.
      if (settings.shares)
        throw new UserError(`You have opted out, but your ref is still on the remote: ${error.message}`);
    });
  }

  const { isOn, hasOptedOut, shared, kept, isOnRemote } = sharingOf(team);
  if (json)
    console.log(
      formatJson({
        sharing: isOn && !hasOptedOut,
        opted_out: hasOptedOut,
        shared: shared.size,
        kept,
        on_remote: isOnRemote,
      }),
    );
  else if (isOnRemote && (hasOptedOut || !isOn)) {
    console.log(
      "You share nothing new, but your earlier threads are still on the remote; `tracenote share off` withdraws them.",
    );
  } else if (hasOptedOut) {
    const back = settings.optedOut ? `remove ${inConfig}` : "run `tracenote share on`";
    console.log(`You share nothing from this clone, and still receive teammates' threads. To share again, ${back}.`);
  } else if (isOn) {
    console.log(
      `You share ${plural(shared.size, "thread")}${isOnRemote ? "" : ", and nothing has been pushed yet"}. Anyone who can read the remote sees ${WHAT_IS_SHARED}.`,
    );
  } else console.log(NOT_SHARED);
}
