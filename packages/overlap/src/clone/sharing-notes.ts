import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { createOnce, readIfPresent } from "@tracenote/state";
import type { Settings } from "../settings.js";

export const optOutPath = (dir: string) => join(dir, "not-sharing");
export const toldPath = (dir: string) => join(dir, "told-of-sharing");

export const WHAT_IS_SHARED =
  "your git name and email, branch names, the paths that your agents edit, up to 20 prompts a session (300 characters each), " +
  "the start of the agent's last answer, the start of failed commands and their errors, and your claims and notes. " +
  "Secrets are removed first, and lines of code travel only as hashes";

const FIRST_SHARE_NOTICE =
  `Tracenote: this repo shares agent threads through its git remote. Anyone who can read the remote will see ${WHAT_IS_SHARED}. ` +
  "Run `tracenote share off` to opt out and withdraw yours.";

export function hasOptedOut(dir: string, settings?: Settings): boolean {
  return settings?.optedOut || existsSync(optOutPath(dir));
}

/** When this person was told that the clone shares. Nothing from before then is shared unasked. */
export function toldAt(dir: string): number | undefined {
  return statSync(toldPath(dir), { throwIfNoEntry: false })?.mtimeMs;
}

/** They turned it on themselves, and were not just given notice by a hook. */
export const wasAskedFor = (dir: string) => Boolean(readIfPresent(toldPath(dir))?.length);

/** The notice, for the one caller that is to show it. */
export function firstShareNotice(dir: string, settings: Settings): string | undefined {
  const isDue = settings.shares && !existsSync(toldPath(dir)) && !hasOptedOut(dir, settings);
  return isDue && createOnce(toldPath(dir)) ? FIRST_SHARE_NOTICE : undefined;
}
