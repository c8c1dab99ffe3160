import { randomUUID } from "node:crypto";
import { gitIdentity, repoPath } from "@tracenote/connector";
import { type Claim, THREAD_LIMITS } from "@tracenote/schema";
import { UserError } from "@tracenote/terminal";
import { isHeldIn } from "../overlaps/rivals.js";
import { DAY_MS } from "../settings.js";
import { shareableText } from "../threads/shareable-text.js";
import { isRepoPath } from "../threads/thread-edits.js";
import { changeTeam } from "./change-team.js";
import { globSource, isGlob, MAX_WILDCARDS } from "./claim-globs.js";
import type { Team } from "./open-team.js";
import { findThread } from "./own-threads.js";
import { ownClaims } from "./team-files.js";

export interface ClaimRequest {
  /** Files, folders or globs. */
  paths: readonly string[];
  /** What `paths` are relative to. Default: the repo's root. */
  cwd?: string;
  note?: string;
  /** Default: a day. */
  forMs?: number;
  /** The id, or its start, of the one thread that holds it. Default: every session in this checkout does. */
  thread?: string;
}

const MAX_CLAIM_MS = 30 * DAY_MS;
const MAX_PATHS = 100;
const MAX_GLOBS = 20;

/** Asks others to stay out of some files. Claiming a path again replaces the earlier claim on it. */
export async function addClaim(team: Team, { cwd, note, forMs = DAY_MS, thread, ...request }: ClaimRequest) {
  const { dir, repo, config } = team;
  const paths = repoPaths(team, request.paths, cwd);
  const globs = paths.filter(isGlob);
  if (paths.length === 0 || paths.length > MAX_PATHS || globs.length > MAX_GLOBS)
    throw new UserError(`A claim names 1 to ${MAX_PATHS} paths, of which at most ${MAX_GLOBS} are globs.`);
  const intricate = globs.find((glob) => !globSource(glob));
  if (intricate)
    throw new UserError(
      `"${intricate}" is too intricate; a glob has at most 200 characters and ${MAX_WILDCARDS} wildcards.`,
    );
  if (!(forMs > 0 && forMs <= MAX_CLAIM_MS)) throw new UserError("A claim lasts from a second to at most 30 days.");

  const now = Date.now();
  const claim: Claim = {
    id: randomUUID(),
    user: config.redactor.preview(gitIdentity(repo.root).user ?? "unknown", 200),
    paths,
    note: note ? shareableText(config.redactor.preview(note, 20_000), THREAD_LIMITS.prompt) : undefined,
    branch: repo.branch && config.redactor.preview(repo.branch, 300),
    thread_id: thread === undefined ? undefined : findThread(team, thread).id,
    created_at: new Date(now).toISOString(),
    expires_at: new Date(now + forMs).toISOString(),
  };
  await changeTeam(team, (announce) => {
    announce("own");
    release(team, (path, checkout) => isHeldIn(repo, checkout) && paths.includes(path));
    ownClaims.write(dir, claim.id, { claim, checkout: repo.root });
  });
  return claim;
}

/** Gives up this clone's claims on some paths, or with these ids; with none, all of this checkout's. It gives the paths freed. */
export function releaseClaims(team: Team, which: readonly string[] = [], cwd?: string): Promise<string[]> {
  const paths = repoPaths(team, which, cwd);
  const isNamed = (path: string, id: string) =>
    paths.some((named) => named === "." || named === path || path.startsWith(`${named}/`)) ||
    which.some((prefix) => prefix.length >= 6 && id.startsWith(prefix));
  return changeTeam(team, (announce) => {
    announce("own");
    return release(team, (path, checkout, id) =>
      which.length > 0 ? isNamed(path, id) : isHeldIn(team.repo, checkout),
    );
  });
}

/** Paths as a person types them, as they are stored. */
export function repoPaths({ repo, config }: Team, typed: readonly string[], cwd = repo.root): string[] {
  const paths = typed.map((text) => {
    const path = repoPath(text, repo.root, cwd).replace(/\/+$/, "");
    if (!text.trim() || !isRepoPath(path)) throw new UserError(`"${text}" is not a path inside ${repo.root}.`);
    return config.redactor.redact(path);
  });
  return [...new Set(paths)];
}

function release({ dir }: Team, isFreed: (path: string, checkout: string, id: string) => boolean): string[] {
  return ownClaims.all(dir).flatMap(({ claim, checkout }) => {
    const freed = claim.paths.filter((path) => isFreed(path, checkout, claim.id));
    const paths = claim.paths.filter((path) => !freed.includes(path));
    if (paths.length === 0) ownClaims.remove(dir, claim.id);
    else if (freed.length > 0) ownClaims.write(dir, claim.id, { claim: { ...claim, paths }, checkout });
    return Date.parse(claim.expires_at) > Date.now() ? freed : [];
  });
}
