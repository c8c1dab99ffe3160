// Two people, their agents and a server share a repo. Each line's true author is tracked beside git, and blame is scored against it.
import { changeLines, newFunction, seededRandom, writtenBy } from "./generated-code.mjs";
import { land } from "./land.mjs";
import { makeTeam } from "./team.mjs";

const SECTIONS = 3;
const STEP_MS = 30_000;
const LANDINGS = ["squash", "rebase", "cherry-pick", "merge"];

// A file is in sections with fixed lines between them, so that changes to two sections merge in a way that is known.
const sectionLines = (file, index) => [
  ...writtenBy(undefined, [`// Part ${index} of module ${file.id}.`]),
  ...file.sections[index],
  ...writtenBy(undefined, [`// End of part ${index}.`]),
];
const linesOf = (file) => file.sections.flatMap((_, index) => sectionLines(file, index));
export const textOf = (lines) => lines.map(({ text }) => `${text}\n`).join("");

/** Plays `rounds` branches from start to landing. With `hasNotes` off, only the line hashes are there to go by. */
export async function playHistory(seed, { rounds, hasNotes }) {
  const { people, server } = await makeTeam({ hasNotes });
  // Blame compares the times of edits and commits, so those must not depend on this machine's speed.
  const realNow = Date.now;
  let ahead = 0;
  Date.now = () => realNow() + ahead;
  function tick() {
    ahead += STEP_MS;
    const date = new Date(Date.now()).toISOString();
    for (const { env } of [...people, server]) Object.assign(env, { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date });
  }
  try {
    return await playRounds(seed, rounds, { people, server, tick });
  } finally {
    Date.now = realNow;
  }
}

async function playRounds(seed, rounds, { people, server, tick }) {
  const random = seededRandom(seed);
  const score = { lines: 0, truth: 0, credited: 0, right: 0, operations: {} };
  const count = (name) => (score.operations[name] = (score.operations[name] ?? 0) + 1);
  const files = [0, 1].map((id) => ({
    id,
    path: `src/module-${id}.js`,
    sections: Array.from({ length: SECTIONS }, () =>
      writtenBy(undefined, [newFunction(random), newFunction(random)].flat()),
    ),
  }));
  const save = (person, file) => person.write(file.path, textOf(linesOf(file)));
  const commit = (person, ...flags) => {
    tick();
    person.git("add", "-A");
    person.git("commit", "-qm", `Change ${random.below(1e6)}`, "--allow-empty", ...flags);
  };

  async function change(person, session, file, index) {
    tick();
    const before = textOf(sectionLines(file, index));
    file.sections[index] = changeLines(random, file.sections[index], session?.id);
    count(session ? "agent edit" : "human edit");
    if (!session) return save(person, file);
    const edit = random.chance(0.7)
      ? () => session.edit(file.path, before, textOf(sectionLines(file, index)))
      : () => session.write(file.path, textOf(linesOf(file)));
    while ((await edit()).denied);
  }

  async function check(person) {
    for (const file of files) {
      const lines = linesOf(file);
      if (person.read(file.path) !== textOf(lines))
        throw new Error(`Seed ${seed}: git did not merge ${file.path} as expected.`);
      const ranges = await person.blame(file.path);
      lines.forEach(({ by }, i) => {
        const credited = ranges.find(({ start_line, end_line }) => start_line <= i + 1 && i + 1 <= end_line)?.thread_id;
        score.lines++;
        if (by) score.truth++;
        if (credited) score.credited++;
        if (by && by === credited) score.right++;
      });
    }
  }

  for (const file of files) save(people[0], file);
  commit(people[0]);
  people[0].git("push", "-q");

  for (let round = 0; round < rounds; round++) {
    const [author, other] = random.chance(0.5) ? people : people.toReversed();
    for (const person of people) person.git("pull", "-q", "--ff-only");
    const branch = `work-${round}`;
    const theirSection = random.below(SECTIONS);

    const theirSession = await other.startSession("claude");
    const theirFile = structuredClone(random.pick(files));
    for (let i = 0; i < 2; i++)
      await change(other, random.chance(0.5) ? theirSession : undefined, theirFile, theirSection);
    commit(other);
    other.git("push", "-q");

    author.git("checkout", "-qb", branch);
    const sessions = [await author.startSession("claude"), await author.startSession("copilot")];
    let commits = 0;
    for (let step = 0; step < 10; step++) {
      const file = random.pick(files);
      const index = (theirSection + 1 + random.below(SECTIONS - 1)) % SECTIONS;
      const before = file.sections[index];
      await change(author, random.pick([...sessions, undefined]), file, index);
      if (random.chance(0.1)) {
        file.sections[index] = before;
        save(author, file);
        count("edit undone");
      }
      if (random.chance(0.04)) {
        author.git("mv", file.path, `src/moved-${round}-${step}.js`);
        file.path = `src/moved-${round}-${step}.js`;
        count("rename");
      }
      if (!random.chance(0.3)) continue;
      const isAmend = commits++ > 0 && random.chance(0.5);
      commit(author, ...(isAmend ? ["--amend"] : []));
      if (isAmend) count("amend");
    }
    await check(author);
    commit(author);
    for (const session of [...sessions, theirSession]) await session.end();

    const landing = LANDINGS[(seed + round) % LANDINGS.length];
    land(landing, author, server, branch);
    count(landing);
    files[theirFile.id].sections[theirSection] = theirFile.sections[theirSection];
    for (const person of people) person.git("pull", "-q", "--ff-only");
    for (const person of [author, other, author]) await person.sync();
    await check(other);
  }
  return score;
}

/** Precision is the share of credited lines that went to the right thread; recall, that of agents' lines. */
export function addScores(scores) {
  const sum = (key) => scores.reduce((total, score) => total + score[key], 0);
  const operations = {};
  for (const [name, count] of scores.flatMap((score) => Object.entries(score.operations)))
    operations[name] = (operations[name] ?? 0) + count;
  const [precision, recall] = [sum("right") / sum("credited"), sum("right") / sum("truth")];
  return { lines: sum("lines"), truth: sum("truth"), precision, recall, operations };
}
