// The CPU that each tracer adds to a model call, a stream and a traced function. ROUNDS sets the number of rounds.
import { fileURLToPath } from "node:url";
import { checkTarget, median, printTable } from "./harness/report.mjs";
import { installNode24, installTracers } from "./sdk/installs.mjs";
import { runChild } from "./sdk/run-child.mjs";
import { startSink } from "./sdk/sink.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 5);
/** The most that we may add, as a share of what the lowest peer adds. */
const TARGETS = { call: 0.7, stream: 1, fn: 0.7, turn: undefined };
const KINDS = Object.keys(TARGETS);
const child = fileURLToPath(new URL("sdk/cpu-child.cjs", import.meta.url));
const sink = await startSink();

async function compare(title, node, openai) {
  const installs = installTracers(openai);
  const names = Object.keys(installs);
  const runs = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const name of round % 2 ? names.toReversed() : names) {
      runs[name].push(await runChild(node, installs[name], [child, name, sink.endpoint, ...KINDS]));
    }
  }

  const cost = (name, kind) => median(runs[name].map((run) => run[kind].us));
  const added = (name, kind) => cost(name, kind) - cost("bare", kind);
  const delivered = (name) => Math.min(...runs[name].flatMap((run) => KINDS.map((kind) => run[kind].delivered)));
  console.log(`${title}, openai ${openai}: added CPU in µs, median of ${ROUNDS} rounds; "bare" is absolute\n`);
  printTable(
    names.map((name) => ({
      tracer: name,
      ...Object.fromEntries(KINDS.map((kind) => [kind, (name === "bare" ? cost : added)(name, kind).toFixed(1)])),
      delivered: name === "bare" ? "" : `${Math.floor(delivered(name) * 100)}%`,
    })),
  );
  const peers = names.filter((name) => name !== "bare" && name !== "tracenote");
  for (const [kind, target] of Object.entries(TARGETS)) {
    const [lowest] = peers.toSorted((a, b) => added(a, kind) - added(b, kind));
    const ours = added("tracenote", kind);
    const finding = `${kind}: ${(ours / added(lowest, kind)).toFixed(2)}× ${lowest}`;
    if (target) checkTarget(`${finding}, at most ${target}×`, ours <= target * added(lowest, kind));
    else console.log(`       ${finding}`);
  }
  checkTarget("every operation was delivered", delivered("tracenote") === 1);
  console.log();
}

await compare(`Node ${process.versions.node}`, process.execPath, "6.49.0");
await compare("Node 24", installNode24(), "7.74.1");
sink.close();
