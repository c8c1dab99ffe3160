import type { Card, TeamIndex } from "../clone/team-index.js";
import { DAY_MS } from "../settings.js";
import { wordsOf } from "../threads/words.js";

export interface Interest {
  prompt?: string;
  /** What the session has edited. */
  files: readonly string[];
  branch?: string;
  now: number;
  staleMs: number;
  /** Leaves out the session's own thread, and those that it has been told of. */
  isNew(threadId: string): boolean;
}

// A thread needs RELEVANT points. Being recent and on the trunk is not enough; being stuck, or on a work branch, nearly is.
const RELEVANT = 3;
const POINTS = { file: 3, stuck: 2.5, workBranch: 2.5, trunk: 0.5, recency: 1 };
const TRUNK = /^(?:main|master|trunk|develop|dev)$/;
const MAX_THREADS = 5;
const MAX_CANDIDATES = 8;
const MAX_WORDS = 20;
/** In so short a prompt, one rare word is enough to bring up a recent thread. */
const FEW_WORDS = 3;
const MAX_FILES = 10;

/** The threads that a session should hear of, the most relevant first. */
export function relevantThreads(index: TeamIndex, interest: Interest): Card[] {
  const { branch, now, staleMs, isNew } = interest;
  const prompt = interest.prompt?.slice(0, 2000) ?? "";
  const matches = new Map<string, number>();
  const credit = (threads: readonly string[] | undefined, points: number) => {
    for (const id of threads ?? []) matches.set(id, (matches.get(id) ?? 0) + points);
  };
  const named = prompt
    .split(/[\s"'`,;:()]+/)
    .flatMap((word) => (/\w[./]\w/.test(word) ? word.replace(/^(?:@|\.\/)|[.?!]$/g, "") : []));
  for (const file of [...new Set([...named, ...interest.files])].slice(0, MAX_FILES))
    credit(index.get("file", file)?.slice(0, MAX_THREADS), POINTS.file);
  const words = wordsOf(prompt).slice(0, MAX_WORDS);
  for (const word of words) {
    const entry = index.get("word", word);
    if (entry) credit(entry.threads, entry.weight * (words.length <= FEW_WORDS ? 1.4 : 1));
  }

  const ranked = [...matches].sort((a, b) => b[1] - a[1]).map(([id]) => id);
  const onBranch = branch && !TRUNK.test(branch) ? index.get("branch", branch) : undefined;
  // Only the best few are looked at, told or not, so that each prompt does not dig up weaker matches than the last.
  const best = [ranked.slice(0, MAX_CANDIDATES), index.get("stuck")?.slice(0, 3) ?? [], onBranch?.slice(0, 3) ?? []];

  const scoreOf = (card: Card) =>
    (matches.get(card.id) ?? 0) +
    (card.isStuck ? POINTS.stuck : 0) +
    (branch && card.branch === branch ? (TRUNK.test(branch) ? POINTS.trunk : POINTS.workBranch) : 0) +
    POINTS.recency * Math.max(0, 1 - Math.max(0, now - card.activeAt) / (7 * DAY_MS));
  return [...new Set(best.flat())]
    .filter(isNew)
    .flatMap((id) => index.get("thread", id) ?? [])
    .filter((card) => now - card.activeAt < staleMs && scoreOf(card) >= RELEVANT)
    .sort((a, b) => scoreOf(b) - scoreOf(a))
    .slice(0, MAX_THREADS);
}
