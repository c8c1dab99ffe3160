// Times installed hook commands against `node -e ""`. Each run stands next to a run of the baseline, so that a busy
// machine slows both alike.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { installOutside } from "../../scripts/install-outside.mjs";
import { median } from "./report.mjs";

const SHELLS = { copilot: ["bash", "--norc", "--noprofile", "-c"] };

/** The packed `tracenote`, installed outside the checkout. Give it to `makePerson` as `cli`. */
export function installedCli() {
  const install = fileURLToPath(new URL("../../e2e/installs/cli.json", import.meta.url));
  return join(installOutside(install), "node_modules/.bin/tracenote");
}

/**
 * A case is `{ name, person, host, event, payload }`, and may have:
 * - `command`, to run in place of the one that `init` installed, and `env`, to add to the person's;
 * - `before(round)` and `after(result, round)`, which are awaited and not timed. Check the reply in `after`.
 *
 * `payload` is a value, or a function of the round. The host's shell is part of a hook's time, and not of the baseline's.
 * Resolves to `{ name, ms, nodeMs, ratio }` for each case: medians, the ratio being that of neighbouring runs.
 */
export async function timeHooks(cases, { rounds = Number(process.env.BENCH_ROUNDS ?? 31), warmUp = 2 } = {}) {
  const samples = cases.map(() => []);
  for (let round = 0; round < warmUp + rounds; round++) {
    for (const [i, hook] of cases.entries()) {
      await hook.before?.(round);
      const input = inputOf(hook, round);
      const node = run(["node", "-e", ""], hook);
      const result = run(argvOf(hook), hook, input);
      await hook.after?.(result, round);
      if (round >= warmUp) samples[i].push({ ms: result.ms, nodeMs: node.ms, ratio: result.ms / node.ms });
    }
  }
  return cases.map(({ name }, i) => {
    const middle = (key) => median(samples[i].map((sample) => sample[key]));
    return { name, ms: middle("ms"), nodeMs: middle("nodeMs"), ratio: middle("ratio") };
  });
}

/** The peak resident memory, in MB, of the Node process of one run of a case. */
export async function peakMemory(hook, round = 0) {
  const report = join(hook.person.home, "peak-memory");
  const env = { ...hook.env, ...usageProbe(report) };
  await hook.before?.(round);
  const result = run(argvOf(hook), { ...hook, env }, inputOf(hook, round));
  await hook.after?.(result, round);
  return readUsage(report).findLast(({ command }) => command !== "worker").peakMb;
}

/** The environment in which each Node process notes its usage in the file `report`. */
export function usageProbe(report) {
  const probe = fileURLToPath(new URL("usage-probe.cjs", import.meta.url));
  return { NODE_OPTIONS: `--require "${probe}"`, USAGE_REPORT: report };
}

/** What the probe has noted: `{ command, cpuMs, peakMb }` for each Node process. */
export function readUsage(report) {
  return readFileSync(report, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

function argvOf({ person, host, event, command = person.hookCommand(host, event) }) {
  return [...(SHELLS[host] ?? ["sh", "-c"]), command];
}

function inputOf({ payload }, round) {
  const value = typeof payload === "function" ? payload(round) : payload;
  return Buffer.from(typeof value === "string" ? value : JSON.stringify(value));
}

function run([program, ...args], { name, person, env }, input) {
  const options = { cwd: person.repo, env: { ...person.env, ...env }, input };
  const started = performance.now();
  const { status, error, stdout, stderr } = spawnSync(program, args, options);
  const ms = performance.now() - started;
  if (status !== 0) throw error ?? new Error(`${name} exited ${status}: ${stderr}`);
  return { ms, stdout: stdout.toString(), stderr: stderr.toString() };
}
