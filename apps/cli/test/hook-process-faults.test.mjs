// The installed program, killed or out of space at each of its writes in turn.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readFileSync, rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { makePerson, runAsync, writeFile } from "../../../scripts/scratch/person.mjs";
import { playSession } from "../../../scripts/scratch/played-session.mjs";
import { canListProcesses, processesOf } from "../../../scripts/scratch/processes.mjs";
import { startSink } from "../../../scripts/scratch/sink.mjs";

const PRELOAD = fileURLToPath(new URL("hook-process-fault.cjs", import.meta.url));
const SILENT = { status: 0, stdout: "", stderr: "" };

function installed(env) {
  const dev = makePerson({ env: { TRACENOTE_WORKER: "off", ...env } });
  dev.tracenote("init");
  return dev;
}

/** Calls `run(env, n)` with a fault at the first write, then the second, until none is left. Gives their number. */
async function atEachWrite(dev, how, run) {
  const struck = join(dev.home, "struck");
  for (let n = 1; ; n++) {
    rmSync(struck, { force: true });
    await run({ NODE_OPTIONS: `--require "${PRELOAD}"`, FAULT: `${how} ${n}`, FAULT_STRUCK: struck }, n);
    if (!existsSync(struck)) return n - 1;
  }
}

async function endedSession(dev) {
  const session = playSession(dev, "claude");
  await session.prompt("Go");
  await session.answer("Done.", 10, 1);
  await session.end();
  return session;
}

const command = (dev, name, env) => runAsync(["tracenote", name], { cwd: dev.repo, env: { ...dev.env, ...env } });

describe.each(["kill", "ENOSPC"])("%s at any write", (how) => {
  test("of a hook leaves the agent unharmed, and spoils no other event", async () => {
    const dev = installed();
    const session = playSession(dev, "copilot");
    const whole = [];
    const points = await atEachWrite(dev, how, async (env, n) => {
      // Without its caches, a hook has the most to write.
      rmSync(join(dev.state, "cache"), { recursive: true, force: true });
      const hurt = await dev.hook("copilot", "userPromptSubmitted", session.payload({ prompt: `Hurt ${n}` }), { env });
      expect(hurt).toMatchObject({ status: 0, stdout: "" });
      whole.push(`Whole ${n}`);
      expect(await session.prompt(`Whole ${n}`)).toEqual({});
    });
    expect(points).toBeGreaterThan(4);
    const prompts = dev.traces()[0].steps.map(({ input_preview }) => input_preview);
    expect(prompts.filter((prompt) => !/^Hurt \d+$/.test(prompt))).toEqual(whole);
  });

  test("of the background work loses no trace: the next run delivers it whole", async () => {
    const sink = await startSink();
    const dev = installed({ TRACENOTE_ENDPOINT: sink.url });
    const { id } = await endedSession(dev);
    const saved = join(dev.home, "saved");
    cpSync(dev.state, saved, { recursive: true });

    const points = await atEachWrite(dev, how, async (env, n) => {
      rmSync(dev.state, { recursive: true });
      cpSync(saved, dev.state, { recursive: true });
      sink.traces.length = 0;
      // `flush` does the worker's work, without its wait for the transcript.
      await command(dev, "flush", env);
      expect(await command(dev, "flush"), `write ${n}`).toMatchObject({ status: 0 });
      expect(sink.traces.at(-1), `write ${n}`).toMatchObject({
        id,
        status: "ok",
        output_summary: "Done.",
        llm_usage: { total_tokens: 11, api_calls_count: 1 },
        environment: { user: "Dev" },
      });
    });
    expect(points).toBeGreaterThan(5);
  }, 600_000);
});

test("a worker that is killed while it holds its lock is replaced by the next, and no process is left", async () => {
  const sink = await startSink();
  const dev = installed({ TRACENOTE_ENDPOINT: sink.url });
  const session = await endedSession(dev);
  // Its first write takes the worker's lock, its second the lock on the journals.
  const env = { NODE_OPTIONS: `--require "${PRELOAD}"`, FAULT: "kill 3", FAULT_STRUCK: join(dev.home, "struck") };
  await command(dev, "worker", env);
  expect(["worker.lock", "catch-up.lock"].map((name) => existsSync(join(dev.state, name)))).toEqual([true, true]);

  expect(await dev.hook("claude", "SessionEnd", session.payload(), { env: { TRACENOTE_WORKER: "" } })).toEqual(SILENT);
  await expect.poll(() => sink.traces, { timeout: 90_000 }).toMatchObject([{ llm_usage: { total_tokens: 11 } }]);
  await dev.idle();
  expect(processesOf(dev)).toEqual([]);
});

describe("a lock is taken over", () => {
  async function flushesPast(pid, age = 0) {
    const dev = installed();
    await endedSession(dev);
    const lock = join(dev.state, "catch-up.lock");
    writeFile(lock, String(pid));
    const time = new Date(Date.now() - age);
    utimesSync(lock, time, time);
    expect(dev.tracenote("flush")).toBe("Nothing is pending.\n");
    expect(dev.filesHolding("dev@example.com")).not.toEqual([]);
  }

  test("when another program has its holder's id", () => flushesPast(process.pid, 3_600_000));

  test.skipIf(!canListProcesses)("when its holder is dead, but nothing has reaped it", async () => {
    const parent = spawn("sh", ["-c", "sleep 1 & echo $!; exec sleep 200"]);
    onTestFinished(() => parent.kill());
    const pid = Number((await once(parent.stdout, "data"))[0]);
    await expect.poll(() => readFileSync(`/proc/${pid}/stat`, "utf8"), { timeout: 60_000 }).toContain(") Z ");
    await flushesPast(pid);
  });
});

test("a worker exits when its state folder is deleted, and when its endpoint keeps failing", async () => {
  const sink = await startSink();
  sink.status = 503;
  const dev = installed({ TRACENOTE_ENDPOINT: sink.url });
  await endedSession(dev);
  expect(await command(dev, "worker")).toEqual(SILENT);
  expect(sink.keys.length).toBeGreaterThan(0);

  await endedSession(dev);
  const worker = command(dev, "worker");
  await expect.poll(() => existsSync(join(dev.state, "worker.lock")), { timeout: 60_000, interval: 10 }).toBe(true);
  rmSync(dev.state, { recursive: true, maxRetries: 5 });
  expect(await worker).toEqual(SILENT);
  expect(processesOf(dev)).toEqual([]);
});
