// Ingest and queries through the installed `tracenote serve`, over HTTP with keys, on SQLite and on ClickHouse's engine.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { startListening } from "../e2e/harness/listening.mjs";
import { checkout, installOutside } from "../scripts/install-outside.mjs";
import { STEPS_PER_TRACE, sampleTrace, wordOfRank } from "../scripts/scratch/sample-traces.mjs";
import { checkTarget, median, printTable } from "./harness/report.mjs";
import { bareWriters } from "./store/bare-inserts.mjs";

const [SMALL, LARGE] = [100_000, 1_000_000];
const BATCH = 100;
const ROUNDS = 21;
const DAY_MS = 86_400_000;
const DAYS = 90;
const INSTANT_MS = 100;

const install = installOutside(join(checkout, "bench/installs/store.json"));
const chdb = installOutside(join(checkout, "e2e/installs/chdb.json"));
const cli = join(install, "node_modules/tracenote/bin/tracenote.cjs");
const folder = mkdtempSync(join(tmpdir(), "tracenote-bench-"));
const env = { TRACENOTE_HOME: join(folder, "home") };
const now = Date.now();
const running = [];

async function start(args) {
  running.push(await startListening(args, { env, cwd: folder }));
  return running.at(-1);
}

async function serve(engine, steps) {
  const data = join(folder, `${engine}-${steps}`);
  const store =
    engine === "SQLite" ? data : (await start([join(checkout, "e2e/harness/clickhouse-http.mjs"), chdb, data])).url;
  const key = (...args) =>
    JSON.parse(
      execFileSync(process.execPath, [cli, "serve", "keys", "create", ...args, "--json", "--store", store], { env }),
    ).secret;
  const headers = {
    "x-agent-key": key("bench"),
    authorization: `Bearer ${key("reader", "--read")}`,
    "accept-encoding": "identity",
  };
  const { url, peakMb } = await start([cli, "serve", "--port", "0", "--store", store, "--rate-limit", "100000"]);

  async function timed(path, body) {
    const began = performance.now();
    const sending = body && { method: "POST", body, headers: { ...headers, "content-encoding": "gzip" } };
    const response = await fetch(`${url}/api/v1${path}`, { headers, ...sending });
    const text = await response.text();
    const ms = performance.now() - began;
    if (!response.ok) throw new Error(`${path}: ${text}`);
    return { ms, reply: JSON.parse(text) };
  }
  async function write(traces) {
    const { ms, reply } = await timed("/traces", gzipSync(JSON.stringify({ traces }), { level: 1 }));
    if (reply.accepted !== traces.length) throw new Error(JSON.stringify(reply.rejected[0]));
    return ms;
  }
  return { timed, write, peakMb };
}

/** Gives each batch to every writer in turn, so that a busy moment hits them alike, and sums each one's time. */
async function load(steps, writers) {
  const count = steps / STEPS_PER_TRACE;
  const times = writers.map(() => 0);
  for (let first = 0; first < count; first += BATCH) {
    const numbers = Array.from({ length: BATCH }, (_, i) => first + i);
    const traces = numbers.map((number) => sampleTrace(number, Math.round(now - (1 - number / count) * DAYS * DAY_MS)));
    for (const [i, write] of writers.entries()) times[i] += await write(traces);
  }
  return times.map((ms) => Math.round((steps / ms) * 1000));
}

const since = (days) => new Date(now - days * DAY_MS).toISOString();
const QUERIES = {
  list: () => "/traces",
  "list, three filters": () => "/traces?host=claude-code&user=Ana+Silva&status=ok",
  "search, one letter": () => "/traces?q=c",
  "search, a word in half the traces": () => "/traces?q=claude",
  "search, a word in nearly all": () => `/traces?q=${wordOfRank(25)}`,
  "search, a rare word": (round) => `/traces?q=${wordOfRank(40_000 + round)}`,
  "search, two words": () => "/traces?q=checkout+refactor",
  open: (round) => `/traces/${sampleTrace(round * 90, now).id}`,
  ...Object.fromEntries(
    ["day", "model", "user", "host", "tool"].map((by) => [
      `usage by ${by}, 30 days`,
      () => `/usage?by=${by}&since=${since(30)}`,
    ]),
  ),
  "usage by user, all 90 days": () => "/usage?by=user",
};

async function timeQueries(servers) {
  const medians = {};
  for (const [name, path] of Object.entries(QUERIES)) {
    const times = servers.map(() => []);
    for (let round = 0; round < ROUNDS; round++) {
      for (const [i, server] of servers.entries()) times[i].push((await server.timed(path(round))).ms);
    }
    medians[name] = times.map(median);
  }
  return medians;
}

try {
  const [small, large] = [await serve("SQLite", SMALL), await serve("SQLite", LARGE)];
  const [smallHouse, largeHouse] = [await serve("ClickHouse", SMALL), await serve("ClickHouse", LARGE)];
  const bare = await bareWriters(install, folder);
  await load(SMALL, [small.write, smallHouse.write]);
  const [sameRows, stepRows, ours, house] = await load(LARGE, [
    bare.sameRows,
    bare.stepRows,
    large.write,
    largeHouse.write,
  ]);
  const medians = await timeQueries([small, large, smallHouse, largeHouse]);

  const row = (name, rate, peak) => ({
    "ingest of 1,000,000 steps": name,
    "steps/s": rate,
    "of same rows": (rate / sameRows).toFixed(2),
    "peak MB": peak,
  });
  printTable([
    row("bare inserts of the same rows, word index included", sameRows),
    row("bare inserts of one row a step, no index at all", stepRows),
    row("serve on SQLite", ours, large.peakMb()),
    row("serve on ClickHouse (memory of serve alone)", house, largeHouse.peakMb()),
  ]);
  printTable(
    Object.entries(medians).map(([name, [a, b, c, d]]) => ({
      "median ms": name,
      "SQLite 100k": a.toFixed(1),
      "SQLite 1M": b.toFixed(1),
      ratio: (b / a).toFixed(2),
      "ClickHouse 100k": c.toFixed(1),
      "ClickHouse 1M": d.toFixed(1),
    })),
  );

  checkTarget("ingest at a third of the rate of bare inserts of the same rows, or better", ours >= sameRows / 3);
  checkTarget("the server stays under 300 MB", large.peakMb() < 300);
  for (const [name, [atSmall, atLarge]] of Object.entries(medians)) {
    if (!name.startsWith("usage"))
      checkTarget(`${name}: at most twice as long at a million steps`, atLarge <= 2 * atSmall);
    else if (name.endsWith("30 days"))
      checkTarget(`${name}: under ${INSTANT_MS} ms at a million steps`, atLarge < INSTANT_MS);
  }
} finally {
  for (const program of running.reverse()) await program.stop();
  rmSync(folder, { recursive: true, force: true });
}
