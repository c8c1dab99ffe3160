// The hook before a tool call with 100 guard rules against `node -e ""`, and the audit trail at ten times the size.
import { randomUUID } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeFile } from "../scripts/scratch/person.mjs";
import { playSession, readReply } from "../scripts/scratch/played-session.mjs";
import { killProcessesOf } from "../scripts/scratch/processes.mjs";
import { checkTarget, printTable } from "./harness/report.mjs";
import { installedCli, readUsage, timeHooks } from "./harness/time-hooks.mjs";
import { newPerson, removePeople, tracenoteUser } from "./hooks/people.mjs";

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 21);
const numbered = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const times = ({ ratio }) => `${ratio.toFixed(2)}×`;

const POLICY = {
  deny_commands: [
    ...numbered(25, (i) => `git push origin release-${i}`),
    ...numbered(24, (i) => ({ pattern: `npm run deploy:${i} --prod`, reason: "Deploys go through CI." })),
    "git push --force",
  ],
  presets: ["destructive"],
  protect: [
    ...numbered(20, (i) => `src/service-${i}/**/*.gen.js`),
    ...numbered(19, (i) => ({ pattern: `*.key${i}`, deny_read: true })),
  ],
  edit_only: ["src/**", ...numbered(9, (i) => `packages/p${i}/**`)],
};

function toolCalls(person, host, hasRules) {
  const file = (path) => join(person.repo, path);
  return [
    ["a read", false, "read", file("src/cart.js")],
    ["an edit", false, "edit", file("src/cart.js"), "item.price", "item.cost"],
    ["a command", false, "shell", "cd src && npm test -- cart 2>&1 | tee test.log | tail -40"],
    ["a denied edit", true, "write", file("src/service-7/api.gen.js"), "export {};\n"],
    ["a denied command", true, "shell", "npm test && sudo sh -c 'git push --force origin main'"],
  ].map(([name, isDenied, ...tool]) => {
    const session = playSession(person, host);
    return {
      ...{ name, person, host, event: session.eventName("pre") },
      payload: () => session.payload(session.call(...tool)),
      after(result) {
        if (Boolean(readReply(result).denied) !== (isDenied && hasRules)) throw new Error(`${name}: ${result.stdout}`);
        return killProcessesOf(person);
      },
    };
  });
}

async function hooks() {
  const [plain, guarded] = [await tracenoteUser(), await tracenoteUser()];
  const configure = (person, settings) =>
    person.write(".tracenote/config.json", { ...JSON.parse(person.read(".tracenote/config.json")), ...settings });
  configure(plain, { policy: undefined, alerts: undefined });
  const setRules = () => configure(guarded, { policy: POLICY, alerts: undefined });
  setRules();
  writeFileSync(join(plain.home, "empty.cjs"), "#!/usr/bin/env node\n", { mode: 0o755 });
  if (guarded.json("policy", "list").length !== 100) throw new Error("There must be 100 valid rules.");

  for (const host of ["copilot", "claude"]) {
    const cases = [toolCalls(plain, host, false), toolCalls(guarded, host, true)];
    const results = await timeHooks(cases.flat(), { rounds: ROUNDS });
    const [without, under] = [results.slice(0, cases[0].length), results.slice(cases[0].length)];
    configure(guarded, { alerts: [{ on: ["deny"] }] });
    const [alerting] = await timeHooks([cases[1][4]], { rounds: ROUNDS });
    const [changed] = await timeHooks([{ ...cases[1][2], before: setRules }], { rounds: 5, warmUp: 0 });
    const [floor] = await timeHooks([{ ...cases[0][0], command: '"$HOME/empty.cjs"; exit 0' }], { rounds: ROUNDS });
    console.log(`${host}: \`node -e ""\` takes ${changed.nodeMs.toFixed(0)} ms.\n`);
    printTable([
      { before: "an empty script in place of the hook", "no rules": times(floor), "100 rules": "" },
      ...under.map((result, i) => ({ before: result.name, "no rules": times(without[i]), "100 rules": times(result) })),
      { before: "a denied command that starts the worker, for an alert", "100 rules": times(alerting) },
      { before: "the first call after the config has changed", "100 rules": times(changed) },
    ]);
    const slowest = under.reduce((a, b) => (b.ratio > a.ratio ? b : a));
    checkTarget(`${host}: within 1.3× with 100 rules (${slowest.name}: ${times(slowest)})`, slowest.ratio <= 1.3);
    console.log();
  }
}

/** Copies of one recorded session of 50 calls. */
async function audit() {
  const person = newPerson({ cli: installedCli() });
  person.tracenote("init");
  const session = playSession(person, "claude");
  await session.prompt("Make the cart total respect quantity");
  for (let i = 0; i < 25; i++) await Promise.all([session.read("src/cart.js"), session.shell(`echo ${i} > n.txt`)]);
  await session.end();
  await person.idle();
  const path = (id) => join(person.state, "journals", `${id}.jsonl`);
  const journal = readFileSync(path(session.id), "utf8");
  const perSession = person.json("audit").length;

  const probe = fileURLToPath(new URL("harness/usage-probe.cjs", import.meta.url));
  const env = { NODE_OPTIONS: `--require "${probe}"`, USAGE_REPORT: join(person.home, "usage") };
  let made = 1;
  const [small, large] = [200, 2000].map((sessions) => {
    for (; made < sessions; made++) {
      const id = randomUUID();
      writeFile(path(id), journal.replaceAll(session.id, id));
    }
    const entries = person.run(["audit", "--format", "jsonl"], { env }).stdout.split("\n").length - 1;
    if (entries !== sessions * perSession) throw new Error(`The audit has ${entries} entries.`);
    const { cpuMs, peakMb } = readUsage(env.USAGE_REPORT).at(-1);
    return { sessions, entries, "CPU ms": Math.round(cpuMs), "peak MB": Math.round(peakMb) };
  });
  printTable([small, large]);
  checkTarget(
    "the audit's time and memory grow no faster than the history",
    ["CPU ms", "peak MB"].every((key) => large[key] <= 10 * small[key]),
  );
}

try {
  await hooks();
  await audit();
} finally {
  await removePeople();
}
