// `import history` on a history of 1 GB and on a tenth of that, beside ccusage on the same files.
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { installOutside } from "../scripts/install-outside.mjs";
import { makePerson } from "../scripts/scratch/person.mjs";
import { checkTarget, printTable } from "./harness/report.mjs";
import { installedCli } from "./harness/time-hooks.mjs";
import { writeHistory } from "./history/write-history.mjs";

const BYTES = Number(process.env.BENCH_HISTORY_MB ?? 1000) * 1e6;
const FRAMEWORKS = { claude: "claude-code", codex: "codex", gemini: "gemini-cli", copilot: "copilot-cli" };
const cli = installedCli();
const ccusage = join(
  installOutside(fileURLToPath(new URL("history/ccusage.json", import.meta.url))),
  "node_modules/.bin/ccusage",
);

/** GNU time, since ccusage is a native program. It takes the peak of the largest process. */
function measure({ home, env }, ...command) {
  const report = join(home, "time");
  const { status, stdout, stderr, error } = spawnSync(
    "/usr/bin/time",
    ["-o", report, "-f", "%e %U %S %M", ...command],
    {
      env,
      cwd: home,
      encoding: "utf8",
      maxBuffer: 1 << 28,
    },
  );
  if (status !== 0) throw error ?? new Error(`${command.join(" ")} failed:\n${stderr}`);
  const [seconds, user, system, peakKb] = readFileSync(report, "utf8").split(" ").map(Number);
  return { seconds, cpu: user + system, peakMb: (peakKb * 1024) / 1e6, stdout };
}

function run(bytes) {
  const person = makePerson({ cli });
  try {
    const written = writeHistory(person.home, bytes);
    const runs = {
      "tracenote import history": measure(person, "tracenote", "import", "history"),
      "ccusage daily --offline": measure(person, ccusage, "daily", "--offline", "--json"),
      "tracenote import history, again": measure(person, "tracenote", "import", "history"),
      "tracenote stats, afterwards": measure(person, "tracenote", "stats", "--json"),
    };
    console.log(`${Math.round(written.bytes / 1e6)} MB, ${written.sessions} sessions, ${written.calls} model calls\n`);
    printTable(
      Object.entries(runs).map(([command, { seconds, cpu, peakMb }]) => ({
        command,
        "wall s": seconds.toFixed(1),
        "CPU s": cpu.toFixed(1),
        "peak MB": Math.round(peakMb),
      })),
    );

    const traces = person.json("list");
    const totals = Object.entries(written.tokens).map(([host, tokens]) => ({
      host,
      "tokens written": tokens,
      tracenote: traces
        .filter(({ environment }) => environment.framework === FRAMEWORKS[host])
        .reduce((sum, trace) => sum + trace.llm_usage.total_tokens, 0),
      ccusage: JSON.parse(measure(person, ccusage, host, "daily", "--offline", "--json").stdout).totals.totalTokens,
    }));
    printTable(totals);
    return { ours: runs["tracenote import history"], totals, bytes: written.bytes };
  } finally {
    rmSync(person.home, { recursive: true });
  }
}

const small = run(BYTES / 10);
const large = run(BYTES);
const growth = (key) => large.ours[key] / small.ours[key];
checkTarget(`the import stays under 300 MB (${Math.round(large.ours.peakMb)} MB)`, large.ours.peakMb < 300);
checkTarget(
  `at ten times the history, CPU grows ${growth("cpu").toFixed(1)}× and memory ${growth("peakMb").toFixed(1)}×`,
  Math.max(growth("cpu"), growth("peakMb")) <= large.bytes / small.bytes,
);
for (const other of ["tokens written", "ccusage"])
  checkTarget(
    `each host's total agrees with ${other}`,
    large.totals.every((row) => row.tracenote === row[other]),
  );
