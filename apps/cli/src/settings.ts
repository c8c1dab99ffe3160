import { type Config, findRepo, loadConfig } from "@tracenote/connector";
import { runtime } from "./runtime.js";

/** The person's config and that of the repo around the current folder. */
export function readSettings(): Config {
  const { home, env, checker } = runtime();
  return loadConfig(home, findRepo(process.cwd())?.root, env, checker);
}
