import type { Thread } from "@tracenote/schema";
import { wordsOf } from "./words.js";

const PHRASE_POINTS = 3;

/** The texts of a thread, each with what a word found there is worth. */
export function textsOf(thread: Thread): [text: string, points: number][] {
  return [
    [thread.prompts.join("\n"), 3],
    [`${thread.narrative}\n${thread.note ?? ""}`, 2],
    [thread.files_touched.slice(-100).join("\n"), 2],
    [thread.failed_approaches.map(({ description, error }) => `${description} ${error}`).join("\n"), 1],
  ];
}

/** The threads that match a text, the best first; of equals, the earlier in the list. An id, or its start, also matches. */
export function searchThreads(threads: readonly Thread[], text: string): Thread[] {
  const query = text.trim().toLowerCase().slice(0, 2000);
  const byId = query.length >= 6 ? threads.filter(({ id }) => id.toLowerCase().startsWith(query)) : [];
  if (byId.length > 0 || !query) return byId;

  const wanted = wordsOf(text.slice(0, 2000));
  const found = threads.map((thread) => {
    const texts = [...textsOf(thread), [`${thread.user} ${thread.branch ?? ""}`, 1] as const];
    const fields = texts.map(([field, points]) => ({ words: new Set(wordsOf(field)), points }));
    const points = wanted.map((word) => fields.find(({ words }) => words.has(word))?.points ?? 0);
    return { thread, points, hasPhrase: texts.some(([field]) => field.toLowerCase().includes(query)) };
  });
  const rarity = wanted.map((_, i) =>
    Math.log(1 + threads.length / (1 + found.filter(({ points }) => points[i]).length)),
  );
  return found
    .map(({ thread, points, hasPhrase }) => ({
      thread,
      // Having a word at all counts for more than where it stands.
      score: points.reduce((sum, n, i) => sum + (n && (3 + n) * (rarity[i] ?? 0)), hasPhrase ? PHRASE_POINTS : 0),
    }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ thread }) => thread);
}
