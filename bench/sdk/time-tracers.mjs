import { fork } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { emptyEnv } from "./run-child.mjs";
import { startSink } from "./sink.mjs";

/** For each kind of work: operations to warm up with, operations to time, and how many a tracer does in its turn. */
export const WORK = {
  call: { warmUp: 3000, timed: 3000, block: 250 },
  stream: { warmUp: 200, timed: 400, block: 25 },
  fn: { warmUp: 10_000, timed: 10_000, block: 500 },
  turn: { warmUp: 1500, timed: 1500, block: 250 },
};
const FLUSH_EVERY = 500;

async function startTracer(node, name, cwd) {
  const sink = await startSink();
  const env = emptyEnv();
  const program = fileURLToPath(new URL("cpu-child.cjs", import.meta.url));
  const child = fork(program, [name, sink.endpoint], { execPath: node, cwd, env });
  const exited = once(child, "exit");
  const ended = new AbortController();
  exited.then(() => ended.abort(`${name} ended early.`));
  return {
    name,
    sink,
    async ask(job) {
      child.send(job);
      return (await once(child, "message", { signal: ended.signal }))[0];
    },
    async stop() {
      child.disconnect();
      await exited;
      sink.close();
      rmSync(env.HOME, { recursive: true, force: true });
    },
  };
}

/**
 * One process for each tracer in `installs`. They take turns at short blocks of work, so that a change in the machine's
 * speed reaches all alike. Gives `{ tracer: { kind: { us, delivered } } }`, with the whole process's CPU per operation.
 */
export async function timeTracers(node, installs, kinds = Object.keys(WORK)) {
  const tracers = await Promise.all(Object.entries(installs).map(([name, cwd]) => startTracer(node, name, cwd)));
  const results = Object.fromEntries(tracers.map(({ name }) => [name, {}]));

  async function run(kind, total) {
    const count = WORK[kind].block;
    for (let done = count; done <= total; done += count) {
      const flushes = done % FLUSH_EVERY === 0 || done === total;
      for (const tracer of tracers) await tracer.ask({ kind, count, flushes });
    }
    const read = async ({ ask, sink }) => ({ cpu: await ask({ count: 0 }), received: sink.takeCount() });
    return Promise.all(tracers.map(read));
  }

  for (const kind of kinds) {
    const { warmUp, timed } = WORK[kind];
    const before = await run(kind, warmUp);
    for (const [index, { cpu, received }] of (await run(kind, timed)).entries()) {
      const us = (cpu - before[index].cpu) / timed;
      results[tracers[index].name][kind] = { us, delivered: Math.min(1, received / timed) };
    }
  }
  await Promise.all(tracers.map(({ stop }) => stop()));
  return results;
}
