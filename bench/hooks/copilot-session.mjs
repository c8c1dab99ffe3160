// Run by hooks-session.bench.mjs, with no network.
import { join } from "node:path";
import { AGENTS, calls } from "../../e2e/harness/agents.mjs";
import { startModel } from "../../e2e/harness/scripted-model.mjs";
import { runAsync } from "../../scripts/scratch/person.mjs";
import { killProcessesOf } from "../../scripts/scratch/processes.mjs";
import { checkTarget, median, printTable } from "../harness/report.mjs";
import { readUsage, usageProbe } from "../harness/time-hooks.mjs";
import { newPerson, removePeople, tracenoteUser } from "./people.mjs";
import { SOURCE } from "./session-events.mjs";

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 3);
const FILES = 10;
const { tools, args, env: envFor } = AGENTS.copilot;

/** Ten times over: search, read two files, edit one, run a command. */
function script({ repo }) {
  const steps = Array.from({ length: FILES }, (_, i) => [
    i % 2 ? { name: "glob", args: { pattern: `src/*${i}.js` } } : { name: "grep", args: { pattern: `total${i}` } },
    tools.read(join(repo, `src/part${i}.js`)),
    tools.read(join(repo, "src/cart.js")),
    tools.edit(join(repo, `src/part${i}.js`), "item.price", "item.price * item.quantity"),
    tools.shell(`wc -l src/part${i}.js`),
  ]);
  return [...steps.flat().map((tool) => calls(tool)), { text: "All totals respect quantity." }];
}

/** Seconds, from the start of the CLI to its exit. */
async function runSession(person, env) {
  for (let i = 0; i < FILES; i++) person.write(`src/part${i}.js`, SOURCE.replace("total", `total${i}`));
  const model = await startModel();
  model.play(script(person));
  const started = performance.now();
  const { status, stderr } = await runAsync([process.env.BENCH_COPILOT, ...args("Make all totals respect quantity")], {
    cwd: person.repo,
    env: { ...person.env, ...envFor(model.url), ...env },
  });
  const seconds = (performance.now() - started) / 1000;
  model.close();
  if (status !== 0 || !person.read(`src/part${FILES - 1}.js`).includes("quantity"))
    throw new Error(`The session did not finish: ${stderr}`);
  return seconds;
}

function withEmptyHooks(events) {
  const person = newPerson({ cli: null });
  const hooks = Object.fromEntries(events.map((event) => [event, [{ type: "command", bash: 'node -e ""' }]]));
  person.write(".github/hooks/empty.json", { version: 1, hooks });
  return person;
}

async function reportUsage(person) {
  const report = join(person.home, "usage");
  await runSession(person, usageProbe(report));
  await person.idle();
  const steps = person.json("show").steps.filter(({ tool, status }) => tool && status === "ok");
  checkTarget(
    `all 50 calls are in the trace, with their results`,
    steps.filter((step) => step.output_preview).length === 50,
  );
  for (const name of ["hook", "worker"]) {
    const runs = readUsage(report).filter(({ command }) => command === name);
    const cpu = runs.reduce((sum, { cpuMs }) => sum + cpuMs, 0) / 1000;
    const peak = Math.max(...runs.map(({ peakMb }) => peakMb));
    console.log(`${name}: ${runs.length} Node starts, ${cpu.toFixed(2)} s of CPU, at most ${peak.toFixed(0)} MB`);
  }
}

try {
  const ours = await tracenoteUser();
  const events = Object.keys(JSON.parse(ours.read(".github/hooks/tracenote.json")).hooks);
  const setups = {
    "no hooks": newPerson({ cli: null }),
    "empty Node hooks": withEmptyHooks(events),
    Tracenote: ours,
    "Tracenote, Copilot's hooks only": await tracenoteUser("--hosts", "copilot"),
  };
  const samples = Object.values(setups).map(() => []);
  await runSession(setups["no hooks"]);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, [name, person]] of Object.entries(setups).entries()) {
      samples[i].push(await runSession(person));
      console.error(`Round ${round + 1}, ${name}: ${samples[i].at(-1).toFixed(1)} s`);
      await killProcessesOf(person);
    }
  }

  const seconds = samples.map(median);
  const share = (i) => (seconds[i] - seconds[0]) / (seconds[1] - seconds[0]);
  printTable(
    Object.keys(setups).map((name, i) => ({
      setup: name,
      session: `${seconds[i].toFixed(1)} s`,
      added: `${(seconds[i] - seconds[0]).toFixed(1)} s`,
      "of empty hooks": `${share(i).toFixed(2)}×`,
    })),
  );
  await reportUsage(ours);
  checkTarget(`half of what empty Node hooks add (${share(2).toFixed(2)}×)`, share(2) <= 0.5);
} finally {
  await removePeople();
}
