import { join } from "node:path";
import type { Claim, FailedApproach, Hunk } from "@tracenote/schema";
import { openTable } from "./table-file.js";

/** As much of a thread as a model is ever told. */
export interface Card {
  id: string;
  user: string;
  email?: string;
  tool: string;
  branch?: string;
  activeAt: number;
  isClosed: boolean;
  isStuck: boolean;
  task?: string;
  narrative: string;
  note?: string;
  files: string[];
  failed: FailedApproach[];
}

/** One thread's recent edits to one file. */
export interface FileEdits {
  thread: string;
  /** Of its last edit there. */
  at: number;
  hunks: Hunk[];
  /** Some edit's lines are not known. */
  isVague?: boolean;
}

export interface IndexedClaim extends Claim {
  /** Sources of regular expressions, for those of its paths that are globs. */
  globs: string[];
  /** Set on this clone's own. */
  checkout?: string;
}

/** What each kind of key holds. Lists of thread ids have the latest first. */
export interface IndexEntries {
  thread: Card;
  /** By path: teammates' edits. This clone's own are read from the live edits. */
  edits: (FileEdits & { activeAt: number })[];
  /** By path: the threads that edited it. */
  file: string[];
  /** `weight` is higher for a rarer word. */
  word: { weight: number; threads: string[] };
  branch: string[];
  /** Under the empty name. */
  stuck: string[];
  claims: IndexedClaim[];
}

export interface TeamIndex {
  get<Kind extends keyof IndexEntries>(kind: Kind, name?: string): IndexEntries[Kind] | undefined;
  close(): void;
}

/** Named for its layout, so that two releases on one machine each read their own. */
export const indexPath = (dir: string) => join(dir, "index-1");
export const indexKey = (kind: keyof IndexEntries, name = "") => `${kind} ${name}`;

/** What the background work has prepared for the hooks. */
export function openIndex(dir: string): TeamIndex {
  const table = openTable(indexPath(dir));
  const seen = new Map<string, unknown>();
  const get = (key: string) => (seen.has(key) ? seen : seen.set(key, table.get(key))).get(key);
  return { get: (kind, name) => get(indexKey(kind, name)) as never, close: table.close };
}
