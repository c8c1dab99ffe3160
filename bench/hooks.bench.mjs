// Every installed hook command against `node -e ""`: time, peak memory, a long session, and Sticky Note on the same events.
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { killProcessesOf } from "../scripts/scratch/processes.mjs";
import { checkTarget, printTable } from "./harness/report.mjs";
import { peakMemory, timeHooks } from "./harness/time-hooks.mjs";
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

/** A session's journal is grown from its own first events, and then taken in by every feature. */
async function longSession(host) {
  const person = await tracenoteUser();
  const id = crypto.randomUUID();
  const isInTurn = ({ name }) => /^(?:prompt|before|after|turn end)/.test(name);
  const [young, old] = [undefined, id].map((session) => sessionEvents(person, host, session).map(alone));
  await timeHooks([old[0], ...old.filter(isInTurn)], { rounds: 1, warmUp: 0 });
  const path = join(person.state, "journals", `${id}.jsonl`);
  const events = readFileSync(path, "utf8").split("\n").filter(Boolean).map(JSON.parse);
  for (let i = 1; i * events.length < LONG_SESSION; i++) {
    const again = events.map((event) => ({
      ...event,
      at: event.at - i * 2000,
      call_id: event.call_id && event.call_id + i,
    }));
    appendFileSync(path, again.map((event) => `${JSON.stringify(event)}\n`).join(""));
  }
  person.tracenote("flush");

  const turns = [young, old].map((cases) => [
    { ...cases[1], before: cases[0].before },
    ...cases.slice(2).filter(isInTurn),
  ]);
  const results = await timeHooks(turns.flat(), { rounds: ROUNDS });
  const mean = (part) => part.reduce((sum, { ratio }) => sum + ratio, 0) / part.length;
  const [first, late] = [results.slice(0, turns[0].length), results.slice(turns[0].length)].map(mean);
  checkTarget(
    `${host}: no slower at the 10,000th event (${late.toFixed(2)}×) than at the first (${first.toFixed(2)}×), within 5%`,
    late <= first * 1.05,
  );
}

try {
  for (const host of ["copilot", "claude"]) await everyEvent(host);
  await longSession("claude");
} finally {
  await removePeople();
}
