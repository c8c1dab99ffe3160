import { findRepo } from "@tracenote/connector";
import { catchUpTeam, openTeam, type Team, teamView } from "@tracenote/overlap";
import type { TeamView } from "@tracenote/schema";
import { runtime } from "./runtime.js";

/** The team of the repo around a folder, with all that has been recorded so far. */
export async function currentTeam(folder = process.cwd()): Promise<Team> {
  const team = openTeam(runtime(), folder);
  await catchUpTeam(team);
  return team;
}

/** One view for each clone among the folders. Those that are in no repo are passed over. */
export async function readTeamView(folders: readonly string[]): Promise<TeamView[]> {
  const views = new Map<string, TeamView>();
  for (const repo of folders.flatMap((folder) => findRepo(folder) ?? [])) {
    if (!views.has(repo.commonDir)) views.set(repo.commonDir, await teamView(await currentTeam(repo.root)));
  }
  return [...views.values()];
}
