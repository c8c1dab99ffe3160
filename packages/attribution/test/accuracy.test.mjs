import { expect, test } from "vitest";
import { addScores, playHistory } from "./mixed-history.mjs";

const OPERATIONS = ["agent edit", "human edit", "amend", "rename", "squash", "rebase", "cherry-pick", "merge"];

test.each([
  ["with notes", true],
  ["by line hashes alone", false],
])(
  "through agents' and people's edits and rewritten history, blame has 98% precision and 95% recall %s",
  async (_, hasNotes) => {
    const scores = [];
    for (const seed of [1, 2, 3]) scores.push(await playHistory(seed, { rounds: 4, hasNotes }));
    const { truth, precision, recall, operations } = addScores(scores);
    expect(Object.keys(operations)).toEqual(expect.arrayContaining(OPERATIONS));
    expect(truth).toBeGreaterThan(1000);
    expect(precision).toBeGreaterThanOrEqual(0.98);
    expect(recall).toBeGreaterThanOrEqual(0.95);
  },
  600_000,
);
