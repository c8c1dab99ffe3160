import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Trace } from "@tracenote/schema";
import { listDir, readCache, writeAtomic } from "@tracenote/state";
import type { Destination } from "../destination/destination.js";
import { type DiskQueue, digest } from "../queue/disk-queue.js";
import { fitTrace } from "./fit-trace.js";
import { traceQueue } from "./trace-queue.js";
import { type Sent, unsentPart } from "./unsent-part.js";

/** A session that is resumed after this long is sent whole again. */
const REMEMBER_MS = 90 * 86_400_000;

/**
 * Adds traces, already redacted, to the outbox. They are on disk when it returns; it throws if the disk refuses.
 * A trace may be given again as it grows. Our own protocol then replaces it, and the others get only what is new.
 */
export function enqueueTraces(home: string, destination: Destination, traces: readonly Trace[]): void {
  const queue = traceQueue(home, destination);
  for (const trace of traces) {
    if (destination.protocol === "tracenote") queue.put(fitTrace(trace), trace.id);
    else putUnsent(queue, trace);
  }
}

function putUnsent(queue: DiskQueue, trace: Trace): void {
  const folder = join(queue.dir, "sent");
  const path = join(folder, `${digest(trace.id)}.json`);
  const earlier = readCache<Sent>(path);
  const next = unsentPart(trace, earlier);
  if (!next) return;
  // In this order, a crash in between repeats a part instead of losing it.
  queue.put(fitTrace(next.part));
  writeAtomic(path, JSON.stringify(next.sent));
  if (!earlier) forgetOld(folder);
}

function forgetOld(folder: string): void {
  for (const name of listDir(folder)) {
    const path = join(folder, name);
    const changedAt = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (Date.now() - changedAt > REMEMBER_MS) rmSync(path, { force: true });
  }
}
