import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { setImmediate as turn } from "node:timers/promises";
import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import {
  flushOutbox,
  flushQueue,
  localTraceSource,
  openQueue,
  openRecorder,
  outboxStatus,
  resolveDestination,
} from "../src/index.js";
import { traceQueue } from "../src/outbox/trace-queue.js";
import { aTrace, newHome, startSink } from "./sink.js";

/** How many more bytes the disk takes. */
const disk = vi.hoisted(() => ({ room: Number.POSITIVE_INFINITY }));
vi.mock("node:fs", async (load) => {
  const real = await load();
  const full = () => Object.assign(new Error("ENOSPC: no space left on device"), { code: "ENOSPC" });
  const take = (length) => {
    const taken = Math.min(length, disk.room);
    disk.room -= taken;
    return taken;
  };
  const limited = (write) => (path, content, options) => {
    const bytes = Buffer.from(content);
    const taken = take(bytes.length);
    write(path, bytes.subarray(0, taken), options);
    if (taken < bytes.length) throw full();
  };
  return {
    ...real,
    appendFileSync: limited(real.appendFileSync),
    writeFileSync: limited(real.writeFileSync),
    writeSync(fd, bytes, at) {
      if (disk.room === 0) throw full();
      return real.writeSync(fd, bytes, at, take(bytes.length - at));
    },
  };
});

beforeEach(() => void vi.spyOn(console, "warn").mockReturnValue());
afterEach(() => {
  disk.room = Number.POSITIVE_INFINITY;
  vi.restoreAllMocks();
});

const range = (count) => Array.from({ length: count }, (_, i) => `t${i}`);
const lines = (ids) => Buffer.from(ids.map((id) => `${JSON.stringify(aTrace(id))}\n`).join(""));

async function setUp(answer, maxOutboxBytes) {
  const sink = await startSink(answer);
  const home = newHome();
  const destination = resolveDestination({ endpoint: sink.endpoint }, {});
  return {
    sink,
    home,
    queue: traceQueue(home, destination),
    recorder: () => openRecorder({ home, destination, maxOutboxBytes }),
    flush: (deadlineMs = 30_000) => flushOutbox(home, { destination, deadlineMs }),
    ids: () => sink.traces().map(({ id }) => id),
  };
}

/** Puts a segment in a queue as another process left it. */
function leave(queue, ...parts) {
  queue.append(Buffer.alloc(0));
  queue.close();
  fs.writeFileSync(join(queue.dir, "00000000000001-gone.open"), Buffer.concat(parts.map((part) => Buffer.from(part))));
}
const HEADER = '{"outbox_version":1}\n';

describe("a damaged outbox", () => {
  test("torn at any byte gives each whole record once, and no part of one", async () => {
    const { queue, flush, ids, sink } = await setUp();
    const whole = Buffer.concat([Buffer.from(HEADER), lines(range(3))]);
    const check = async (cut) => {
      sink.accepted.length = 0;
      leave(queue, whole.subarray(0, cut));
      expect(await flush()).toMatchObject({ dropped: 0, left: [] });
      expect(ids()).toEqual(range(Math.max(0, whole.subarray(0, cut).toString().split("\n").length - 2)));
    };
    await fc.assert(fc.asyncProperty(fc.nat(whole.length), check), { seed: 4, numRuns: 30, examples: [[0], [5]] });
  });

  test("counts and sets aside a line that a power cut left as zeros", async () => {
    const { queue, flush, ids } = await setUp();
    leave(queue, HEADER, lines(["a"]), "\0\0\0\0\n", lines(["b"]));
    expect(await flush()).toMatchObject({ dropped: 1, dropReason: expect.stringContaining("damaged"), left: [] });
    expect(ids()).toEqual(["a", "b"]);
  });

  test("with any bytes in any of its other files still delivers", async () => {
    const { queue, flush, sink } = await setUp();
    const junk = fc.oneof(fc.uint8Array(), fc.json(), fc.constantFrom("null", '{"retryAt":1e99}', '{"kind":7}'));
    const check = async (name, content) => {
      leave(queue, HEADER, lines(["a"]));
      fs.writeFileSync(join(queue.dir, name), content);
      expect(await flush()).toMatchObject({ delivered: 1, left: [] });
      expect(sink.traces().at(-1).id).toBe("a");
    };
    const names = fc.constantFrom("queue.json", "failure.json", "dropped.jsonl", ".DS_Store");
    await fc.assert(fc.asyncProperty(names, junk, check), {
      seed: 4,
      numRuns: 60,
      examples: [["queue.json", '{"kind":7}']],
    });
  });
});

describe("a lock", () => {
  const hourAgo = new Date(Date.now() - 3_600_000);
  test.each([
    ["of a process that has died", () => spawnSync(process.execPath, ["-e", ""]).pid, new Date()],
    ["of a process that has hung", () => process.ppid, hourAgo],
    ["of a container's last run, with the same process id", () => process.pid, new Date(performance.timeOrigin - 5000)],
    ["that was never written", () => "", hourAgo],
  ])("%s is taken over", async (_whose, pid, time) => {
    const { queue, flush } = await setUp();
    queue.append(lines(["a"]));
    fs.writeFileSync(join(queue.dir, "lock"), String(pid()));
    fs.utimesSync(join(queue.dir, "lock"), time, time);
    expect(await flush()).toMatchObject({ delivered: 1, left: [] });
  });

  test("of a live process is respected, and the flush says so", async () => {
    const { queue, flush } = await setUp();
    queue.append(lines(["a"]));
    fs.writeFileSync(join(queue.dir, "lock"), String(process.ppid));
    expect((await flush(200)).left).toMatchObject([
      { pending: 1, lastError: expect.stringContaining("Another process") },
    ]);
  });
});

test("writers and senders in any order deliver each record once", async () => {
  const check = async (actions) => {
    const home = newHome();
    const open = () => openQueue(home, "a", { kind: "traces", endpoint: "a" });
    const writers = [open(), open()];
    const written = [];
    const taken = [];
    const deliver = (most) => {
      let left = most;
      const send = async (records) => {
        if (left-- === 0) return { kind: "failed", failure: { message: "Down", retryable: false } };
        taken.push(...records.map(Number));
        return { kind: "accepted" };
      };
      return flushQueue(open(), { maxRecords: 2, maxBytes: 1e6, send }, 30_000);
    };
    for (const action of actions) {
      if (action < 4) writers[action % 2].append(Buffer.from(`${written.push(written.length + 1)}\n`));
      else await deliver(action - 4);
    }
    await deliver(-1);
    for (const writer of writers) writer.close();
    expect(taken.sort((a, b) => a - b)).toEqual(written);
  };
  await fc.assert(fc.asyncProperty(fc.array(fc.nat(5), { maxLength: 30, size: "max" }), check), {
    seed: 4,
    numRuns: 40,
  });
});

describe("a disk that fills up", () => {
  test.each([0, 50, 150, 600, 1500])("after %i bytes loses nothing while the endpoint is up", async (room) => {
    const { recorder, ids } = await setUp();
    disk.room = room;
    for (const id of range(10)) {
      recorder().add(aTrace(id));
      await turn();
    }
    expect(await recorder().flush(30_000)).toEqual({ delivered: 10, pending: 0, dropped: 0 });
    expect(ids().sort()).toEqual(range(10));
    expect(console.warn.mock.calls).toEqual([[expect.stringContaining("ENOSPC")]]);
  });

  test("holds 16 MiB in memory, counts the rest as dropped, and saves what it holds once there is room", async () => {
    const { recorder, home } = await setUp(() => ({ status: 401 }));
    disk.room = 0;
    for (const id of range(200)) recorder().add(aTrace(id, { description: "x".repeat(100_000) }));
    expect(await recorder().flush(30_000)).toMatchObject({ pending: 167, dropped: 33 });
    disk.room = Number.POSITIVE_INFINITY;
    recorder().add(aTrace("next"));
    await turn();
    expect(outboxStatus(home)).toMatchObject([{ pending: 168 }]);
  });

  test("under the local store holds traces until there is room, and its torn line spoils no other", async () => {
    const home = newHome();
    const recorder = openRecorder({ home });
    disk.room = 50;
    recorder.add(aTrace("a"));
    expect(await recorder.flush(0)).toMatchObject({ pending: 1, lastError: expect.stringContaining("ENOSPC") });
    disk.room = Number.POSITIVE_INFINITY;
    expect(await recorder.flush(0)).toEqual({ delivered: 1, pending: 0, dropped: 0 });
    const { value } = await localTraceSource(home).changes(new Map()).next();
    expect(value.traces).toEqual([aTrace("a")]);
  });
});

test("a full outbox drops its oldest traces and counts each, and a 401 is said once", async () => {
  const { recorder, home, sink, ids } = await setUp(() => ({ status: 401 }), 20_000);
  let dropped = 0;
  for (const [index, id] of range(300).entries()) {
    recorder().add(aTrace(id));
    await turn();
    if (index % 100 === 99) dropped += (await recorder().flush(30_000)).dropped;
  }
  const [status] = outboxStatus(home);
  expect(status).toMatchObject({ dropped, pending: 300 - dropped, dropReason: "The outbox was full." });
  expect(status.bytes).toSatisfy((bytes) => bytes > 15_000 && bytes <= 20_200);
  expect(console.warn.mock.calls.filter(([line]) => line.includes("401"))).toHaveLength(1);

  sink.answer = () => ({});
  await recorder().flush(30_000);
  expect(ids()).toEqual(range(300).slice(dropped));
});

test("with no flush, traces go in the background, and again after an outage", async () => {
  const replies = [{ status: 503 }];
  const { recorder, ids } = await setUp(() => replies.shift() ?? {});
  for (const count of [1, 2]) {
    recorder().add(aTrace(`t${count - 1}`));
    await expect.poll(ids, { timeout: 60_000 }).toEqual(range(count));
  }
});
