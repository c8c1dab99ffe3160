import { addClaim, findTeamOverlaps, readClaims, releaseClaims } from "@tracenote/overlap";
import { printableLine } from "@tracenote/redact";
import { formatJson, formatTime, parseDuration, UserError } from "@tracenote/terminal";
import { currentTeam } from "../../team-view.js";
import { formatClaims } from "./format-threads.js";
import { tellTeam } from "./sync-now.js";

interface Flags {
  for: string;
  note?: string;
  thread?: string;
  release?: boolean;
  json?: boolean;
}

export async function claim(paths: string[], { note, thread, release, json, ...flags }: Flags): Promise<void> {
  const team = await currentTeam();
  const print = (value: unknown, text: string) => console.log(json ? formatJson(value) : text);
  if (release) {
    const freed = await releaseClaims(team, paths, process.cwd());
    if (freed.length === 0 && paths.length > 0)
      throw new UserError("This clone holds no such claim; `tracenote claim` lists them.");
    print(freed, freed.length > 0 ? printableLine(`Released ${freed.join(", ")}.`) : "This checkout holds no claim.");
  } else if (paths.length > 0) {
    const forMs = parseDuration(flags.for);
    if (forMs === undefined) throw new UserError(`--for is "${flags.for}"; use a time such as 30m, 2h or 3d.`);
    const made = await addClaim(team, { paths, cwd: process.cwd(), note, forMs, thread });
    print(made, printableLine(`Claimed ${made.paths.join(", ")} until ${formatTime(made.expires_at)}.`));
    for (const { file, kind, theirs } of (await findTeamOverlaps(team, made.paths)).slice(0, 5)) {
      if (theirs.claim_id !== made.id)
        console.error(
          printableLine(`Note: ${theirs.user} has already ${kind === "claim" ? "claimed" : "edited"} ${file}.`),
        );
    }
  } else {
    const claims = readClaims(team);
    return print(claims, claims.length > 0 ? formatClaims(claims) : "Nothing is claimed.");
  }
  await tellTeam(team);
}
