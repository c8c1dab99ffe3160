// Memory and disk over a million model calls while the endpoint is down.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { checkTarget, printTable } from "./harness/report.mjs";
import { installTracers } from "./sdk/installs.mjs";
import { runChild } from "./sdk/run-child.mjs";
import { startSink } from "./sdk/sink.mjs";

const CALLS = process.env.CALLS ?? "1000000";
const MIB = 2 ** 20;
const child = fileURLToPath(new URL("sdk/outage-child.cjs", import.meta.url));
const sink = await startSink();

let onDisk = 0;
const args = ["--expose-gc", child, `${sink.endpoint}/down`, CALLS];
const samples = await runChild(process.execPath, installTracers("6.49.0").tracenote, args, (home) => {
  for (const name of readdirSync(home, { recursive: true })) onDisk += statSync(join(home, name)).size;
});
sink.close();

const mib = (bytes) => (bytes / MIB).toFixed(1);
printTable(
  samples.map(({ calls, live, rss }) => ({ calls, "heap and buffers, MiB": mib(live), "RSS, MiB": mib(rss) })),
);
// One sample may catch a batch on its way out, so the least of three is compared.
const least = (some) => Math.min(...some.map(({ live }) => live));
const growth = least(samples.slice(-3)) / least(samples.slice(0, 3));
checkTarget(`memory at the end is ${growth.toFixed(2)}× that at the start, at most 1.1×`, growth <= 1.1);
checkTarget(`the state folder holds ${mib(onDisk)} MiB, for a cap of 256`, onDisk <= 257 * MIB);
