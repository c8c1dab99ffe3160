// Hooks and commands in a crowded repo, and how soon a teammate hears of an edit.
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { playSession } from "../scripts/scratch/played-session.mjs";
import { killProcessesOf, workersOf } from "../scripts/scratch/processes.mjs";
import { seeded } from "../scripts/scratch/seeded.mjs";
import { makeTeam, publish } from "../scripts/scratch/team.mjs";
import { checkTarget, median, printTable } from "./harness/report.mjs";
import { installedCli, readUsage, timeHooks, usageProbe } from "./harness/time-hooks.mjs";
import { newPerson, removePeople } from "./hooks/people.mjs";
import { addFiles, addThreads, fileName, HOT_FILE, HOT_TEXT, WRITERS, wordsFrom } from "./team/crowd.mjs";

const FILES = 50_000;
const cli = process.env.BENCH_CLI ?? installedCli();

function crowdedClone(threads, files) {
  const person = newPerson({ cli });
  addFiles(person, files);
  person.tracenote("init", "--share");
  addThreads(publish(person, join(person.home, "shop.git")), threads, FILES);
  return person;
}

async function hooks(person, host) {
  const ids = [];
  const session = (round) => {
    ids[round] ??= randomUUID();
    return playSession(person, host, { id: ids[round] });
  };
  const event = (name, key, fields, says, before) => ({
    ...{ name, person, host, before, event: session(0).eventName(key) },
    payload: (round) => session(round).payload(fields(round)),
    after({ stdout }) {
      if (says && !says.test(stdout)) throw new Error(`${name} should have said ${says}, and said: ${stdout}`);
    },
  });
  const call = (tool, file, ...args) => session(0).call(tool, join(person.repo, file), ...args);
  const hotEdit = (line) => call("edit", HOT_FILE, `amount${line} =`, "sum =");
  const quietEdit = (round) => call("edit", fileName(round + (host === "claude" ? 100 : 0)), "const", "let");
  const editQuietly = (round) => person.write(fileName(round + (host === "claude" ? 100 : 0)), "export let n;\n");
  return timeHooks(
    [
      event("session start, with stuck threads to tell", "start", () => ({ source: "startup" }), /STUCK/),
      event(
        "prompt, with related threads to tell",
        "prompt",
        (round) => ({ prompt: wordsFrom(seeded(round), 25) }),
        /Task:/,
      ),
      event("first read of a file that 10 threads edited", "pre", () => call("read", HOT_FILE), /earlier work/),
      event("before an edit elsewhere in that file", "pre", () => hotEdit(250), /elsewhere/),
      event("before an edit of a teammate's line", "pre", () => hotEdit(50), /stopped this edit/),
      event("before an edit that overlaps with nothing", "pre", quietEdit),
      event(
        "after it",
        "post",
        (round) => ({ ...quietEdit(round), ...session(0).result("Saved.") }),
        undefined,
        editQuietly,
      ),
      event("prompt, with an overlap standing", "prompt", () => ({ prompt: "Go on" }), /is editing/),
    ],
    { rounds: Number(process.env.BENCH_ROUNDS ?? 21) },
  );
}

function timeCommands(person) {
  const report = join(person.home, "usage");
  return [["sync"], ["sync"], ["threads", "--json"], ["resume-thread", "word77x", "word300x"]].map((args) => {
    const began = performance.now();
    const { status, stderr } = person.run(args, { env: usageProbe(report) });
    if (status !== 0) throw new Error(stderr);
    return { seconds: (performance.now() - began) / 1000, mb: readUsage(report).at(-1).peakMb };
  });
}

/** The worker's processor time and that of its git children, from Linux's own count of 10 ms ticks. */
function workerCpuMs(person) {
  const fields = readFileSync(`/proc/${workersOf(person)[0]}/stat`, "utf8").split(" ");
  return fields.slice(13, 17).reduce((sum, ticks) => sum + ticks * 10, 0);
}

async function timeToHear() {
  const [ana, ben] = makeTeam(["Ana", "Ben"], { make: newPerson, cli, files: { [HOT_FILE]: HOT_TEXT } });
  const [hers, his] = [playSession(ana, "claude"), playSession(ben, "copilot")];
  await his.prompt("Add tax");
  await hers.prompt("Round the total");
  const waits = [];
  for (let i = 0; i < 5; i++) {
    await sleep(1000 + 1700 * i);
    await hers.write(`src/new-${i}.js`, "export {};\n");
    const began = performance.now();
    const call = his.call("write", join(ben.repo, `src/new-${i}.js`), "export default 1;\n");
    while (!(await his.send("pre", call)).denied && performance.now() - began < 60_000) await sleep(500);
    waits.push((performance.now() - began) / 1000);
  }
  return waits;
}

try {
  const person = crowdedClone(1000, FILES);
  const usual = timeCommands(person);
  // A handover that no session has taken would be timed with the first.
  await playSession(person, "claude").start();
  console.log(
    `1,000 threads from ${WRITERS} writers, ${FILES.toLocaleString("en")} files; the worker runs alongside.\n`,
  );
  const [copilot, claude] = [await hooks(person, "copilot"), await hooks(person, "claude")];
  const times = ({ ratio }) => `${ratio.toFixed(2)}×`;
  printTable(copilot.map((result, i) => ({ event: result.name, copilot: times(result), claude: times(claude[i]) })));
  const slowest = [...copilot, ...claude].reduce((a, b) => (b.ratio > a.ratio ? b : a));
  checkTarget(`every event within 1.3× (slowest: ${slowest.name}, ${times(slowest)})`, slowest.ratio <= 1.3);
  await sleep(20_000);
  const before = workerCpuMs(person);
  await sleep(32_000);
  console.log(
    `\nA listening worker, git included, uses ${((workerCpuMs(person) - before) / 320).toFixed(1)}% of a core.\n`,
  );
  await killProcessesOf(person);

  const tenfold = timeCommands(crowdedClone(10_000, 1));
  const names = ["first `sync`", "`sync` with no news", "`threads --json`", "`resume-thread`"];
  const cost = ({ seconds, mb }) => `${seconds.toFixed(2)} s, ${mb.toFixed(0)} MB`;
  printTable(
    names.map((command, i) => ({ command, "1,000 threads": cost(usual[i]), "10,000 threads": cost(tenfold[i]) })),
  );
  const isLinear = tenfold.every(({ seconds, mb }, i) => seconds <= 10 * usual[i].seconds && mb <= 10 * usual[i].mb);
  checkTarget("ten times the threads take at most ten times the time and memory", isLinear);

  const waits = await timeToHear();
  const longest = Math.max(...waits);
  checkTarget(
    `an edit stops a teammate within 30 s (median ${median(waits).toFixed(1)} s, longest ${longest.toFixed(1)} s)`,
    longest <= 30,
  );
} finally {
  await removePeople();
}
