// `blame` on a file with 500 commits beside `git blame`.
import { spawnSync } from "node:child_process";
import { changeLines, newFunction, seededRandom, writtenBy } from "../packages/attribution/test/generated-code.mjs";
import { textOf } from "../packages/attribution/test/mixed-history.mjs";
import { makeTeam } from "../packages/attribution/test/team.mjs";
import { playSession } from "../scripts/scratch/played-session.mjs";
import { useScratchTmp } from "./blame/scratch-tmp.mjs";
import { checkTarget, median, printTable } from "./harness/report.mjs";
import { installedCli } from "./harness/time-hooks.mjs";

const FILE = "src/orders.js";
const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 21);

const cli = installedCli();
useScratchTmp();

/** Every other commit is an agent's, five to a thread. */
async function commitChanges(person, commits) {
  const random = seededRandom(1);
  let lines = writtenBy(undefined, newFunction(random));
  let session;
  for (let i = 0; i < commits; i++) {
    if (i % 10 === 0) {
      await session?.end();
      session = await person.startSession("claude", `Task ${i}`);
    }
    lines = changeLines(random, lines, i % 2 ? session.id : undefined);
    if (i % 2) while ((await session.write(FILE, textOf(lines))).denied);
    else person.write(FILE, textOf(lines));
    if (i === 0) person.git("add", FILE);
    person.git("commit", "-qam", `Change ${i}`, "--allow-empty");
  }
  await session.end();
  return lines.length;
}

async function workElsewhere(person, threads) {
  const random = seededRandom(2);
  for (let i = 0; i < threads; i++) {
    const session = playSession(person, "claude");
    await session.prompt(`Other task ${i}`);
    for (let edit = 0; edit < 5; edit++)
      await session.write(`src/other-${i}.js`, textOf(writtenBy(undefined, newFunction(random))));
    await session.end();
  }
}

function timeBlame({ repo, env }, history) {
  const commands = [
    ["git", "blame", FILE],
    ["tracenote", "--version"],
    ["tracenote", "blame", FILE],
  ];
  const samples = commands.map(() => []);
  for (let round = 0; round <= ROUNDS; round++) {
    commands.forEach(([program, ...args], i) => {
      const start = performance.now();
      const { status, stdout, stderr } = spawnSync(program, args, { cwd: repo, env, encoding: "utf8" });
      if (round > 0) samples[i].push(performance.now() - start);
      if (status !== 0 || (i === 2 && !stdout.includes("agents wrote"))) throw new Error(stdout + stderr);
    });
  }
  const [git, start, ours] = samples.map(median);
  return {
    history,
    "git blame ms": git.toFixed(0),
    "CLI start ms": start.toFixed(0),
    "tracenote blame ms": ours.toFixed(0),
    "(blame - start) / git": ((ours - start) / git).toFixed(2),
    "blame / (git + start)": (ours / (git + start)).toFixed(2),
  };
}

const [ana, ben] = (await makeTeam({ cli })).people;
const lineCount = await commitChanges(ana, 500);
ana.git("push", "-q");
ben.git("pull", "-q");
for (const person of [ana, ben]) person.git("gc", "-q");
const settle = async () => {
  for (const person of [ana, ben]) await person.sync();
  ana.retireSessions();
};
await settle();
const times = [timeBlame(ana, "50 threads, author's clone"), timeBlame(ben, "50 threads, teammate's clone")];
await workElsewhere(ana, 450);
await settle();
times.push(timeBlame(ana, "500 threads, author's clone"), timeBlame(ben, "500 threads, teammate's clone"));
console.log(`One file of ${lineCount} lines and 500 commits\n`);
printTable(times);

for (const row of times.slice(0, 2))
  checkTarget(`at most 1.5× git blame, plus the CLI's start (${row.history})`, row["(blame - start) / git"] <= 1.5);
checkTarget(
  "at ten times the threads, blame takes at most ten times as long",
  [0, 1].every((i) => times[i + 2]["tracenote blame ms"] <= 10 * times[i]["tracenote blame ms"]),
);
