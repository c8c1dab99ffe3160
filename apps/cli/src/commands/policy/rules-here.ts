import { findRepo, loadConfig } from "@tracenote/connector";
import { repoKey } from "@tracenote/policy";
import { printable } from "@tracenote/redact";
import { runtime } from "../../runtime.js";

/** The config that a hook would use in the current folder. Its mistakes are printed, since each is a rule that does not apply. */
export function rulesHere() {
  const { home, env, checker } = runtime();
  const cwd = process.cwd();
  const repo = findRepo(cwd);
  const root = repo?.root ?? cwd;
  const config = loadConfig(home, root, env, checker);
  for (const problem of config.problems) console.error(printable(problem));
  return { home, env, cwd, root, config, repo: repoKey(repo, root) };
}
