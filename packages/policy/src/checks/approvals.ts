import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Repo } from "@tracenote/connector/hook";
import { touch } from "@tracenote/state";
import { builtIn } from "./built-in.js";

/** An approval holds for one clone and all its worktrees: `npm run lint` is another program in another repo. */
export const repoKey = (repo: Repo | undefined, root: string) => repo?.commonDir ?? root;

/** An empty file, named by a hash that the author of a config cannot match with another command. */
function approvalPath(home: string, repo: string, command: string): string {
  const hash = builtIn("node:crypto")
    .createHash("sha256")
    .update(JSON.stringify([repo, command]));
  return join(home, "approvals", `v1-${hash.digest("hex")}`);
}

export function isApproved(home: string, repo: string, command: string): boolean {
  return existsSync(approvalPath(home, repo, command));
}

export function setApproved(home: string, repo: string, command: string, approved: boolean): void {
  const path = approvalPath(home, repo, command);
  if (approved) touch(path);
  else rmSync(path, { force: true });
}
