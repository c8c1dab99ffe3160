import { existsSync } from "node:fs";
import type { ParsedHook } from "../hosts/host.js";
import { findRepo, type Repo } from "../repo/find-repo.js";

export interface Place {
  repo?: Repo;
  root: string;
  cwd: string;
}

/** A session stays with the repo that it started in when the agent changes folder, but follows it into a worktree. */
export function locate({ cwd = process.cwd(), projectDir }: ParsedHook): Place {
  const current = findRepo(cwd);
  const started = projectDir && projectDir !== cwd ? findRepo(projectDir) : undefined;
  const repo = started && started.commonDir !== current?.commonDir ? started : current;
  if (current || existsSync(cwd)) return { repo, root: repo?.root ?? projectDir ?? cwd, cwd };
  // The folder is deleted, or on another disk such as a container's. Then it is the only root that its paths can have.
  const fallback = repo ?? findRepo(process.cwd());
  return { repo: fallback, root: fallback && cwd.startsWith(fallback.root) ? fallback.root : cwd, cwd };
}
