// This clone's latest edits by file, written by the hooks themselves: a parallel agent must see one at once.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Hunk } from "@tracenote/schema";
import { appendRecords, digest, listDir, readIfPresent } from "@tracenote/state";
import type { FileEdits } from "./team-index.js";

export interface LiveEdit {
  at: number;
  checkout: string;
  tool: string;
  branch?: string;
  hunks: Hunk[];
}

export interface LiveEdits extends FileEdits, Omit<LiveEdit, "hunks"> {}

export const liveDir = (dir: string) => join(dir, "live");
const folderOf = (dir: string, path: string) => join(liveDir(dir), digest(path));

/** `true` if it is the thread's first edit of the file. */
export function addLiveEdit(dir: string, thread: string, path: string, edit: LiveEdit): boolean {
  const file = join(folderOf(dir, path), thread);
  const isFirst = !existsSync(file);
  appendRecords(file, [edit]);
  return isFirst;
}

/** The threads that have edited a file lately. */
export function liveThreads(dir: string, path: string): string[] {
  const folder = folderOf(dir, path);
  return existsSync(folder) ? listDir(folder) : [];
}

export function readLiveEdits(dir: string, thread: string, path: string): LiveEdits | undefined {
  const text = readIfPresent(join(folderOf(dir, path), thread))?.toString() ?? "";
  const lines = text.split("\n").filter((line, i, all) => line && line !== all[i - 2]);
  const edits = lines.flatMap((line) => {
    try {
      return JSON.parse(line) as LiveEdit;
    } catch {
      return [];
    }
  });
  const last = edits.at(-1);
  return last && { ...last, ...joinEdits(thread, edits) };
}

export function joinEdits(thread: string, edits: readonly { at: number; hunks: Hunk[] }[]): FileEdits {
  const isVague = edits.some(({ hunks }) => hunks.length === 0) || undefined;
  return { thread, at: edits.at(-1)?.at ?? 0, hunks: edits.flatMap(({ hunks }) => hunks), isVague };
}
