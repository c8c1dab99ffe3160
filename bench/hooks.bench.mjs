// Every installed hook command against `node -e ""`: time, peak memory, a long session, and Sticky Note on the same events.
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { rootCertificates } from "node:tls";
import { killProcessesOf } from "../scripts/scratch/processes.mjs";
import { checkTarget, printTable } from "./harness/report.mjs";
import { peakMemory, readUsage, timeHooks, usageProbe } from "./harness/time-hooks.mjs";
import { removePeople, stickyNoteUser, tracenoteUser } from "./hooks/people.mjs";
import { sessionEvents } from "./hooks/session-events.mjs";

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 15);
const LONG_SESSION = 10_000;
const times = ({ ratio }) => `${ratio.toFixed(2)}×`;

/** With no worker alive, each event that needs one pays for starting it, and none runs beside the next sample. */
const alone = (hook) => ({ ...hook, after: () => killProcessesOf(hook.person) });

function checkRecorded(person) {
  const faults = person.json("doctor").filter(({ message }) => /^hook /.test(message));
  if (faults.length > 0) throw new Error(`The hooks failed, so their times mean nothing: ${faults[0].message}`);
  if (!person.json("show").steps.some(({ tool }) => tool?.kind === "edit")) throw new Error("Nothing was recorded.");
}

async function everyEvent(host) {
  const person = await tracenoteUser();
  const cases = sessionEvents(person, host).map(alone);
  const ours = await timeHooks(cases, { rounds: ROUNDS });
  const memory = [];
  for (const hook of cases) memory.push(await peakMemory(hook, -1));
  checkRecorded(person);

  const peer = stickyNoteUser();
  const shared = sessionEvents(peer, host).filter(({ event }) => peer.hookCommand(host, event));
  const theirs = await timeHooks(shared.map(alone), { rounds: 3, warmUp: 1 });
  const [empty] = await timeHooks([{ ...cases[0], command: 'node -e ""; exit 0' }], { rounds: ROUNDS });

  console.log(
    `${host}: \`node -e ""\` takes ${empty.nodeMs.toFixed(0)} ms, and ${times(empty)} through the host's shell.\n`,
  );
  printTable(
    ours.map((result, i) => {
      const other = theirs.find(({ name }) => name === result.name);
      const row = { event: result.name, Tracenote: times(result), "peak MB": memory[i].toFixed(0) };
      return { ...row, "Sticky Note": other ? times(other) : "no hook" };
    }),
  );
  const slowest = ours.reduce((a, b) => (b.ratio > a.ratio ? b : a));
  checkTarget(`${host}: every event within 1.25× (slowest: ${slowest.name}, ${times(slowest)})`, slowest.ratio <= 1.25);
  checkTarget(`${host}: every event under 80 MB`, Math.max(...memory) < 80);
  console.log();
}

/** Behind a company's proxy, every Node start first reads a bundle of certificates. */
async function withCertificates() {
  const person = await tracenoteUser();
  const env = { NODE_EXTRA_CA_CERTS: join(person.home, "bundle.pem") };
  writeFileSync(env.NODE_EXTRA_CA_CERTS, rootCertificates.join("\n"));
  const hook = sessionEvents(person, "copilot").find(({ name }) => name === "before a command");
  const [result] = await timeHooks([alone({ ...hook, env })], { rounds: ROUNDS });
  console.log(
    `With NODE_EXTRA_CA_CERTS set, \`node -e ""\` takes ${result.nodeMs.toFixed(0)} ms, and a hook ${times(result)}.`,
  );
}

const isInTurn = ({ name }) => /^(?:prompt|before|after|turn end)/.test(name);

/** Cases for a session whose journal has been grown to `count` events from its own first ones. */
async function grownSession(person, host, count) {
  const id = crypto.randomUUID();
  const cases = sessionEvents(person, host, id).map(alone);
  await timeHooks([cases[0], ...cases.filter(isInTurn)], { rounds: 1, warmUp: 0 });
  const path = join(person.state, "journals", `${id}.jsonl`);
  const events = readFileSync(path, "utf8").split("\n").filter(Boolean).map(JSON.parse);
  for (let i = 1; i * events.length < count; i++) {
    const again = events.map((event) => ({
      ...event,
      at: event.at - i * 2000,
      call_id: event.call_id && event.call_id + i,
    }));
    appendFileSync(path, again.map((event) => `${JSON.stringify(event)}\n`).join(""));
  }
  return cases;
}

/** One pass of the background work over a whole session, by every feature. */
async function growth(host) {
  const rows = [];
  for (const events of [LONG_SESSION / 10, LONG_SESSION, LONG_SESSION * 10]) {
    const person = await tracenoteUser();
    await grownSession(person, host, events);
    const report = join(person.home, "usage");
    const { status, stderr } = person.run(["flush"], { env: usageProbe(report) });
    if (status !== 0) throw new Error(stderr);
    const [{ cpuMs, peakMb }] = readUsage(report);
    rows.push({ events, "CPU ms": Math.round(cpuMs), "peak MB": Math.round(peakMb) });
  }
  console.log();
  printTable(rows);
  const ratio = rows[2]["CPU ms"] / rows[1]["CPU ms"];
  checkTarget(`ten times the events take at most ten times the background CPU (${ratio.toFixed(1)}×)`, ratio <= 10);
}

/** Each has a checkout of its own, and each young session ends, so that neither is warned of another's edits. */
async function longSession(host) {
  const [newcomer, veteran] = [await tracenoteUser(), await tracenoteUser()];
  const young = sessionEvents(newcomer, host).map(alone);
  const old = await grownSession(veteran, host, LONG_SESSION);
  veteran.tracenote("flush");

  const turns = [young, old].map((cases) => [
    { ...cases[1], before: cases[0].before },
    ...cases.slice(2).filter(isInTurn),
  ]);
  const results = await timeHooks([...turns.flat(), young.at(-1)], { rounds: ROUNDS });
  const { length } = turns[0];
  const mean = (from) => results.slice(from, from + length).reduce((sum, { ratio }) => sum + ratio, 0) / length;
  const [first, late] = [0, length].map(mean);
  checkTarget(
    `${host}: no slower at the 10,000th event (${late.toFixed(2)}×) than at the first (${first.toFixed(2)}×), within 5%`,
    late <= first * 1.05,
  );
}

try {
  for (const host of ["copilot", "claude"]) await everyEvent(host);
  await longSession("claude");
  await withCertificates();
  await growth("claude");
} finally {
  await removePeople();
}
