import type { Redactor } from "@tracenote/redact";
import type { FileEdits } from "../clone/team-index.js";
import { compareEdits } from "../lines/compare-edits.js";
import { copyOf } from "../lines/read-copy.js";
import { gitEnv, QUIET_GIT } from "../sync/git-settings.js";

const MAX_COMMITS = 5;
const TIMEOUT_MS = 2000;
/** Allows for clocks that differ. */
const SLACK_S = 3600;

/**
 * Whether this checkout's history took in a thread's edits, though the file no longer shows them: a commit holds them,
 * or their author has committed to the file since. It starts git, so it is only for when the lines cannot tell.
 */
export function historyHolds(
  root: string,
  path: string,
  edits: FileEdits,
  author: string | undefined,
  redactor: Redactor,
): boolean {
  const { spawnSync } = process.getBuiltinModule?.("node:child_process") ?? {};
  const git = (...args: string[]) => {
    const options = { cwd: root, env: gitEnv(process.env), timeout: TIMEOUT_MS, windowsHide: true };
    const result = spawnSync?.("git", [...QUIET_GIT, ...args], options);
    return result?.status === 0 ? result.stdout : undefined;
  };
  const editedAt = Math.floor(edits.at / 1000);
  const log = git("log", "--no-show-signature", "--format=%H %at %ae", `--since=@${editedAt - SLACK_S}`, "--", path);
  const commits = (log?.toString() ?? "").split("\n").flatMap((line) => (line ? [line.split(" ")] : []));
  const isLater = ([, time]: string[]) => Number(time) > editedAt;
  const me = () => git("config", "user.email")?.toString().trim();
  if (author && commits.some((commit) => isLater(commit) && commit[2] === author) && me() !== author) return true;

  const likeliest = [...commits.filter(isLater).reverse(), ...commits.filter((commit) => !isLater(commit))];
  return likeliest.slice(0, MAX_COMMITS).some(([commit]) => {
    const bytes = git("cat-file", "blob", `${commit}:${path}`);
    const copy = bytes && copyOf(bytes, redactor);
    const result = copy && compareEdits(copy.lines, edits.hunks);
    return result && result.missing.length === 0 && !result.hasUnplaced && result.present.length > 0;
  });
}
