// Seeded code that repeats itself as real code does, in which every line knows who wrote it.

export function seededRandom(seed) {
  let state = Math.imul(seed, 0x9e3779b9);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (limit) => Math.floor(next() * limit);
  return { below, chance: (odds) => next() < odds, pick: (list) => list[below(list.length)] };
}

const NOUNS = "cart order price stock user coupon invoice tax total item refund address token rate".split(" ");
const VERBS = "load save check find apply merge parse format round send".split(" ");
const IDIOMS = [
  ["  if (!result) {", "    return null;", "  }"],
  ["  if (error) throw error;"],
  ["  const result = [];"],
  ["  await db.commit();", ""],
  ["  for (const item of items) {", "    result.push(item);", "  }"],
  ["  try {", "    await db.begin();", "  } finally {", "    release();", "  }"],
  ["  return result;"],
];

function statement(random) {
  if (random.chance(0.3)) return random.pick(IDIOMS);
  const [a, b] = [random.pick(NOUNS), random.pick(NOUNS)];
  const call = `${random.pick(VERBS)}(${b}, ${random.below(100)})`;
  return random.chance(0.2) ? [`  if (${a} > ${call}) {`, `    ${b} = ${a};`, "  }"] : [`  const ${a} = ${call};`];
}

const statements = (random, most) => Array.from({ length: 1 + random.below(most) }, () => statement(random)).flat();

export function newFunction(random) {
  const name = `${random.pick(VERBS)}_${random.pick(NOUNS)}_${random.below(1000)}`;
  return [`export async function ${name}(items) {`, ...statements(random, 4), "}", ""];
}

/** Lines as `{ text, by }`, where `by` is a thread's id, or absent for a person. */
export const writtenBy = (by, texts) => texts.map((text) => ({ text, by }));

/** One random change to a list of lines. People also paste and touch up what agents wrote. */
export function changeLines(random, lines, by) {
  const at = random.below(lines.length + 1);
  const ofAgents = lines.flatMap((line, i) => (line.by && /\w/.test(line.text) ? i : []));
  const theirs = by || ofAgents.length === 0 ? undefined : random.pick(ofAgents);
  if (theirs !== undefined && random.chance(0.35)) {
    return lines.toSpliced(theirs, 1, { text: `${lines[theirs].text} // checked ${random.below(100)}` });
  }
  if (theirs !== undefined && random.chance(0.2)) {
    const copy = lines.slice(theirs, theirs + 1 + random.below(3)).map(({ text }) => ({ text }));
    // Right beside its original, nobody could say which is the copy.
    if (Math.abs(at - theirs) > 3) return lines.toSpliced(at, 0, ...copy);
  }
  const kind = random.below(10);
  if (kind < 3) {
    const gap = random.pick([0, ...lines.flatMap(({ text }, i) => (text === "" ? i + 1 : []))]);
    return lines.toSpliced(gap, 0, ...writtenBy(by, newFunction(random)));
  }
  if (kind < 6) return lines.toSpliced(at, 0, ...writtenBy(by, statements(random, 2)));
  const removed = lines.slice(at, at + 1 + random.below(4));
  // A line that is replaced by the same text has not been written again.
  const added = kind < 9 ? statements(random, 2) : [];
  const kept = (text) => removed.find((line) => line.text === text) ?? { text, by };
  return lines.toSpliced(at, removed.length, ...added.map(kept));
}
