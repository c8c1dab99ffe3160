import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { journalPath, type Repo } from "@tracenote/connector/hook";
import type { Redactor } from "@tracenote/redact";
import type { Party } from "@tracenote/schema";
import { type Env, ifPresent } from "@tracenote/state";
import { liveThreads, readLiveEdits } from "../clone/live-edits.js";
import { sessionNotes } from "../clone/session-notes.js";
import type { FileEdits, IndexedClaim, TeamIndex } from "../clone/team-index.js";
import { OVERLAP_MS, type Settings } from "../settings.js";

/** One checkout looking at everyone else's work. */
export interface Viewpoint {
  home: string;
  env: Env;
  dir: string;
  repo: Repo;
  index: TeamIndex;
  settings: Settings;
  redactor: Redactor;
  now: number;
  /** The thread that asks, if it is one. */
  id?: string;
}

/** Another thread that has edited a file, or a claim on it. */
export interface Rival {
  /** The thread's or claim's id. */
  key: string;
  /** Worked out on demand, since most rivals turn out not to overlap. */
  party(): Party & { email?: string };
  at: number;
  edits?: FileEdits;
  /** It works in this very checkout, so this copy has its edits. */
  sharesCheckout?: boolean;
}

/** Who else has been at a file within a day. This is the hook's common path: it reads no source file. */
export function rivalsFor(view: Viewpoint, path: string): Rival[] {
  return [...claimants(view, path), ...neighbours(view, path), ...teammates(view, path)];
}

function claimants({ index, now, repo, id }: Viewpoint, path: string): Rival[] {
  const isMine = (claim: IndexedClaim) => (claim.thread_id ? claim.thread_id === id : isHeldIn(repo, claim.checkout));
  return (index.get("claims") ?? [])
    .filter((claim) => covers(claim, path) && Date.parse(claim.expires_at) > now && !isMine(claim))
    .map(({ id: claim_id, user, branch, note, thread_id, created_at }) => ({
      key: claim_id,
      at: Date.parse(created_at),
      party: () => ({ user, claim_id, thread_id, branch, task: note }),
    }));
}

/** A claim whose checkout is no longer where it was made has moved, or passes to the others of its clone. */
export function isHeldIn({ root }: Repo, checkout: string | undefined): boolean {
  return checkout === root || (!!checkout && !existsSync(checkout));
}

export function covers({ paths, globs }: Pick<IndexedClaim, "paths" | "globs">, path: string): boolean {
  return (
    paths.some((claimed) => claimed === "." || path === claimed || path.startsWith(`${claimed}/`)) ||
    globs.some((source) => new RegExp(source).test(path))
  );
}

function teammates({ index, now, id }: Viewpoint, path: string): Rival[] {
  return (index.get("edits", path) ?? []).flatMap((edits) => {
    if (edits.thread === id || now - edits.activeAt > OVERLAP_MS) return [];
    const party = () => {
      const { user = "A teammate", email, tool, branch, task } = index.get("thread", edits.thread) ?? {};
      return { user, email, thread_id: edits.thread, tool, branch, task };
    };
    return { key: edits.thread, at: edits.at, edits, party };
  });
}

/** This clone's other sessions, in any of its worktrees. */
function neighbours(view: Viewpoint, path: string): Rival[] {
  const { home, dir, repo, index, settings, now, id } = view;
  return liveThreads(dir, path).flatMap((thread) => {
    if (thread === id) return [];
    const idleMs = now - (statSync(journalPath(home, thread), { throwIfNoEntry: false })?.mtimeMs ?? 0);
    if (idleMs > OVERLAP_MS) return [];
    const notes = sessionNotes(dir, thread);
    const isOver = notes.hasEnded() || idleMs > settings.autoCloseMs;
    // Most clones have one checkout, and then there is no need to read where a finished session worked.
    if (isOver && !existsSync(join(repo.commonDir, "worktrees"))) return [];
    const edits = readLiveEdits(dir, thread, path);
    const sharesCheckout = isHeldIn(repo, edits?.checkout);
    if (!edits || (sharesCheckout && isOver)) return [];
    const party = () => {
      const user = index.get("thread", thread)?.user ?? configuredName(view) ?? "Another session";
      return { user, thread_id: thread, tool: edits.tool, branch: edits.branch, task: notes.task() };
    };
    return { key: thread, at: edits.at, edits, sharesCheckout, party };
  });
}

/** Git's `user.name`, for a session so new that the background work has not seen it. Includes are not followed. */
function configuredName({ repo, env, redactor }: Viewpoint): string | undefined {
  for (const file of [join(repo.commonDir, "config"), join(env.HOME ?? env.USERPROFILE ?? "", ".gitconfig")]) {
    const text = ifPresent(() => readFileSync(file, "utf8")) ?? "";
    const name = /^\[user\][^[]*?^[ \t]*name[ \t]*=(.+)$/im.exec(text)?.[1];
    if (name) return redactor.preview(name.replaceAll('"', "").trim(), 200);
  }
  return undefined;
}
