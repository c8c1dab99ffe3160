import { firstShareNotice, GitError, SYNC_ADVICE, type SyncResult, syncTeam, type Team } from "@tracenote/overlap";
import { printable } from "@tracenote/redact";
import { errorMessage } from "@tracenote/state";
import { UserError } from "@tracenote/terminal";
import { teamOptions } from "../../runtime.js";

/** Gives git's failures the advice that goes with them. */
export function withAdvice<Result>(work: Promise<Result>): Promise<Result> {
  return work.catch((error) => {
    throw error instanceof GitError ? new UserError(`${error.message}\n${SYNC_ADVICE}`) : error;
  });
}

export function syncNow(team: Team): Promise<SyncResult> {
  const notice = firstShareNotice(team.dir, team.settings);
  if (notice) console.error(notice);
  return withAdvice(syncTeam(team, teamOptions));
}

/** After a change that has been saved here: if teammates cannot be told now, that is no failure of the command. */
export async function tellTeam(team: Team): Promise<void> {
  if (!team.settings.shares) return;
  await syncNow(team).catch((error) => console.error(printable(`Teammates do not know yet: ${errorMessage(error)}`)));
}
