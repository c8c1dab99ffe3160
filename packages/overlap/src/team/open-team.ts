import { type Config, findRepo, loadConfig, type Repo, type Runtime } from "@tracenote/connector";
import { UserError } from "@tracenote/terminal";
import { cloneDir } from "../clone/clone-dir.js";
import { type Settings, settingsOf } from "../settings.js";

/** One checkout's way to its team's threads. */
export interface Team {
  runtime: Runtime;
  repo: Repo;
  /** The folder for all that is known about the clone. */
  dir: string;
  config: Config;
  settings: Settings;
}

/** The team of the repo that holds a folder. Throws a `UserError` if there is none. */
export function openTeam(runtime: Runtime, folder: string): Team {
  const repo = findRepo(folder);
  if (!repo) throw new UserError(`${folder} is not in a git repo. Threads belong to a repo, so run this in one.`);
  const config = loadConfig(runtime.home, repo.root, runtime.env, runtime.checker);
  return { runtime, repo, dir: cloneDir(runtime.home, repo.commonDir), config, settings: settingsOf(config) };
}
