// How long each tracer's packages take to import, in a new process.
import { checkTarget, median, printTable } from "./harness/report.mjs";
import { installTracers } from "./sdk/installs.mjs";
import { runChild } from "./sdk/run-child.mjs";
import tracers from "./sdk/tracers.cjs";

const ROUNDS = 9;
const LOADERS = { module: "await import", commonjs: "require" };
const { bare: _, ...installs } = installTracers("6.49.0");
const names = Object.keys(installs);

const program = (name, load) => `
  const cpu = process.cpuUsage(), wall = performance.now();
  for (const name of ${JSON.stringify(tracers[name].packages)}) ${load}(name);
  const { user, system } = process.cpuUsage(cpu);
  console.log(JSON.stringify({ wall: performance.now() - wall, cpu: (user + system) / 1000 }));
  process.exit();`;

const runs = [];
for (let round = 0; round < ROUNDS; round++) {
  for (const name of names) {
    for (const [type, load] of Object.entries(LOADERS)) {
      const args = [`--input-type=${type}`, "-e", program(name, load)];
      runs.push({ name, type, ...(await runChild(process.execPath, installs[name], args)) });
    }
  }
}

const columns = Object.keys(LOADERS).flatMap((type) => ["wall", "cpu"].map((clock) => [type, clock]));
const time = (name, [type, clock]) =>
  median(runs.filter((run) => run.name === name && run.type === type).map((run) => run[clock]));
console.log(`Import time in ms, median of ${ROUNDS} rounds\n`);
printTable(
  names.map((name) => ({
    tracer: name,
    ...Object.fromEntries(columns.map((column) => [column.join(" "), time(name, column).toFixed(1)])),
  })),
);
for (const column of columns) {
  const [lightest] = names.filter((name) => name !== "tracenote").sort((a, b) => time(a, column) - time(b, column));
  const ratio = time("tracenote", column) / time(lightest, column);
  checkTarget(`${column.join(" ")}: ${ratio.toFixed(2)}× ${lightest}, at most 0.5×`, ratio <= 0.5);
}
