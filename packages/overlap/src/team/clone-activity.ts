import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { findRepo, type Runtime, type Session } from "@tracenote/connector";
import { listDir, readCache, writeAtomic } from "@tracenote/state";
import { clonesDir } from "../clone/clone-dir.js";
import { openTeam, type Team } from "./open-team.js";

/** What the background work knows of a clone without opening it. */
export interface Activity {
  /** The checkout that was last worked in. */
  root: string;
  /** Until when each unfinished session wants its teammates' news. */
  listening: Record<string, number>;
  tidiedAt?: number;
}

const pathOf = (dir: string) => join(dir, "activity.json");

export const readActivity = (dir: string) => readCache<Activity>(pathOf(dir));
export const saveActivity = (dir: string, activity: Activity) => writeAtomic(pathOf(dir), JSON.stringify(activity));

/** Sessions by the checkout that they ran in. Those from outside a repo are left out. */
export function byTeam(runtime: Runtime, sessions: readonly Session[]): { team: Team; group: Session[] }[] {
  const checkouts = new Set(sessions.map(({ context }) => context.local.checkout));
  return [...checkouts].flatMap((checkout) => {
    const group = sessions.filter(({ context }) => context.local.checkout === checkout);
    const team = group[0] && teamOf(runtime, group[0]);
    return team ? { team, group } : [];
  });
}

/** The team of the checkout that a session ran in, or of the main one if that worktree has been removed. */
function teamOf(runtime: Runtime, { context: { local } }: Session): Team | undefined {
  if (!local.checkout || !local.git_dir) return undefined;
  const root = [local.checkout, dirname(local.git_dir)].find((folder) => findRepo(folder)?.commonDir === local.git_dir);
  return root === undefined ? undefined : openTeam(runtime, root);
}

/** Every clone on this machine that shares its threads, and is still where it was. */
export function sharingClones(runtime: Runtime): { team: Team; activity: Activity }[] {
  return listDir(clonesDir(runtime.home)).flatMap((name) => {
    const dir = join(clonesDir(runtime.home), name);
    const activity = readActivity(dir);
    if (!activity || !existsSync(join(activity.root, ".git")) || !findRepo(activity.root)) return [];
    const team = openTeam(runtime, activity.root);
    return team.dir === dir && team.settings.shares ? { team, activity } : [];
  });
}
