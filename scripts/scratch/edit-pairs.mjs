// Pairs of edits to one file, put to the overlap gate, with `git merge-file` as the judge.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { writeFile } from "./person.mjs";
import { playSession } from "./played-session.mjs";
import { seeded } from "./seeded.mjs";

const NAMES = ["item", "total", "user", "order", "price", "cart", "tax", "rate"];

/** Code with many repeated lines, as real code has: braces, blanks and stock statements. */
export function madeUpSource({ between, pick }) {
  const statement = () =>
    pick([
      () => [`  const ${pick(NAMES)}${between(1, 40)} = ${pick(NAMES)}.${pick(NAMES)};`],
      () => [`  log(${pick(NAMES)});`],
      () => [`  if (!${pick(NAMES)}) {`, "    return null;", "  }"],
      () => [""],
    ])();
  const block = (n) => [`function step${n}() {`, ...many(between(2, 7), statement).flat(), "  return result;", "}", ""];
  return many(between(4, 12), block).flat();
}

const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const text = (lines) => `${lines.join("\n")}\n`;

/** Replaces, inserts or deletes up to four lines. A quarter of the new lines are copies of old ones. */
function change(lines, at, { between, pick, next }) {
  const [removed, added] = pick([
    [1, 1],
    [between(1, 4), between(1, 4)],
    [0, between(1, 4)],
    [between(1, 3), 0],
  ]);
  const fresh = many(added, () => (next() < 0.25 ? pick(lines) : `  ${pick(NAMES)} = ${between(0, 1e9)};`));
  return lines.toSpliced(Math.max(0, Math.min(at, lines.length)), removed, ...fresh);
}

/**
 * One agent makes one to three edits in a worktree. Another then tries one edit in a copy that has drifted by up to
 * three other changes; half of those tries fall within six lines of one of the first agent's edits.
 */
export async function judgeGate(person, deliver, { pairs, seed, source = madeUpSource }) {
  const dice = seeded(seed);
  const other = join(person.home, `other-${seed}`);
  person.git("worktree", "add", "-q", "--detach", other);
  const counts = { conflicts: 0, caught: 0, clean: 0, stopped: 0 };
  const conflicts = (...versions) => {
    const paths = versions.map((_, i) => join(person.home, `version-${i}`));
    for (const [i, path] of paths.entries()) writeFile(path, text(versions[i]));
    return spawnSync("git", ["merge-file", "-p", ...paths], { env: person.env }).status !== 0;
  };

  while (counts.conflicts + counts.clean < pairs) {
    const base = source(dice);
    const anywhere = () => dice.between(0, base.length);
    const places = many(dice.between(1, 3), anywhere);
    const theirs = [base];
    for (const at of places) theirs.push(change(theirs.at(-1), at, dice));
    const drifted = many(dice.between(0, 3), anywhere).reduce((lines, at) => change(lines, at, dice), base);
    const mine = change(drifted, dice.next() < 0.5 ? dice.pick(places) + dice.between(-6, 6) : anywhere(), dice);
    // A conflict that the drift alone causes is not this edit's.
    if (text(mine) === text(drifted) || conflicts(drifted, base, theirs.at(-1))) continue;

    const file = `pair-${seed}-${counts.conflicts + counts.clean}.js`;
    const first = playSession(person, "claude", { deliver, cwd: other });
    writeFile(join(other, file), text(base));
    for (const version of theirs.slice(1)) await first.write(file, text(version));
    person.write(file, text(drifted));
    const { denied } = await playSession(person, "copilot", { deliver }).write(file, text(mine));

    const isConflict = conflicts(mine, base, theirs.at(-1));
    counts[isConflict ? "conflicts" : "clean"]++;
    if (denied) counts[isConflict ? "caught" : "stopped"]++;
  }
  return counts;
}
