// The CPU that each tracer adds to a model call, a stream and a traced function. ROUNDS sets the number of rounds.
import { checkTarget, median, printTable } from "./harness/report.mjs";
import { installNode24, installTracers } from "./sdk/installs.mjs";
import { timeTracers, WORK } from "./sdk/time-tracers.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 3);
/** The most that we may add, as a share of what the lowest peer adds. */
const TARGETS = { call: 0.7, stream: 1, fn: 0.7 };
const KINDS = Object.keys(WORK);
/** These add several times what the others do, and as much to the run's length, so they have one round. */
const HEAVY = ["langsmith", "braintrust"];

async function compare(title, node, openai) {
  const installs = installTracers(openai);
  const light = Object.fromEntries(Object.entries(installs).filter(([name]) => !HEAVY.includes(name)));
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) rounds.push(await timeTracers(node, round ? light : installs));

  const names = Object.keys(installs);
  const over = (name, read) => rounds.filter((round) => round[name]).map(read);
  const added = (name, kind) =>
    median(over(name, (round) => round[name][kind].us - (name === "bare" ? 0 : round.bare[kind].us)));
  const delivered = (name) =>
    Math.min(...over(name, (round) => KINDS.map((kind) => round[name][kind].delivered)).flat());
  console.log(`${title}, openai ${openai}: added CPU in µs, median of ${ROUNDS} rounds; "bare" is absolute\n`);
  printTable(
    names.map((name) => ({
      tracer: name,
      ...Object.fromEntries(KINDS.map((kind) => [kind, added(name, kind).toFixed(0)])),
      delivered: name === "bare" ? "" : `${Math.floor(delivered(name) * 100)}%`,
    })),
  );
  const peers = names.filter((name) => name !== "bare" && name !== "tracenote");
  for (const kind of KINDS) {
    const [lowest] = peers.toSorted((a, b) => added(a, kind) - added(b, kind));
    const ours = added("tracenote", kind);
    const finding = `${kind}: ${(ours / added(lowest, kind)).toFixed(2)}× ${lowest}`;
    const target = TARGETS[kind];
    if (target) checkTarget(`${finding}, at most ${target}×`, ours <= target * added(lowest, kind));
    else console.log(`       ${finding}`);
  }
  checkTarget("every operation was delivered", delivered("tracenote") === 1);
  console.log();
}

await compare(`Node ${process.versions.node}`, process.execPath, "6.49.0");
await compare("Node 24", installNode24(), "7.74.1");
