import { createHash } from "node:crypto";
import { closeSync, existsSync, fsyncSync, openSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import {
  errorCode,
  ifPresent,
  type Lock,
  makePrivateDir,
  readCache,
  readIfPresent,
  tryLock,
  writeAtomic,
} from "@tracenote/state";
import { keepRejected, noteDrops } from "./drop-log.js";
import { type Batch, type BatchLimits, type Failure, NO_LOCK, type Queue } from "./queue.js";
import { readBatches } from "./read-batches.js";
import {
  listSegments,
  newSegmentId,
  OUTBOX_VERSION,
  parseSegment,
  type Segment,
  sealedName,
  segmentHeader,
} from "./segment.js";
import { SegmentAppender } from "./segment-appender.js";

/** How much one queue may hold. Past it, the oldest records are dropped and counted. */
export const MAX_OUTBOX_BYTES = 256 * 1024 * 1024;
const MAX_SEGMENT_BYTES = 2 * 1024 * 1024;

/** Says what a queue holds and where it goes. It is stored, so it must hold no credential. */
export interface QueueLabel {
  /** `traces`, or the name of another kind of record. */
  kind: string;
  /** Shown to the user. */
  endpoint: string;
  [field: string]: unknown;
}

export interface QueueOptions {
  /** Stored beside the records that this object writes, and handed back with their batch. */
  context?: unknown;
  maxBytes?: number | undefined;
}

export const outboxDir = (home: string) => join(home, "outbox");
export const digest = (text: string) => createHash("sha256").update(text).digest("hex").slice(0, 20);

/** The queue for one endpoint. `identity` tells it from all others of its kind, and only its hash is stored. */
export function openQueue(home: string, identity: string, label: QueueLabel, options?: QueueOptions): DiskQueue {
  return new DiskQueue(join(outboxDir(home), `${label.kind}-${digest(identity)}`), label, options);
}

/** A folder of records that any number of processes add to, and that one at a time delivers from. */
export class DiskQueue implements Queue {
  dropped = 0;
  dropReason: string | undefined;
  readonly #header: string;
  readonly #maxBytes: number;
  readonly #appender: SegmentAppender;
  /** Saves reading a long backlog again each time that it is counted. */
  #counts = new Map<string, { bytes: number; records: number; version: number }>();

  constructor(
    readonly dir: string,
    readonly label: QueueLabel,
    { context, maxBytes = MAX_OUTBOX_BYTES }: QueueOptions = {},
  ) {
    this.#header = segmentHeader(context);
    this.#maxBytes = maxBytes;
    const segmentBytes = Math.min(MAX_SEGMENT_BYTES, maxBytes / 8);
    this.#appender = new SegmentAppender(dir, segmentBytes, () => this.#prepare(segmentBytes));
  }

  /** Adds JSON lines, each ending in a line break. They outlive the process, but not yet a power cut. */
  append(lines: Uint8Array): void {
    this.#appender.append(lines);
  }

  /** Adds one JSON record, and returns once it is on disk. It replaces any waiting record with the same `key`. */
  put(json: string, key?: string): void {
    const suffix = key === undefined ? "" : `-${digest(key)}`;
    const replaced = suffix ? listSegments(this.dir).filter(({ id }) => id.endsWith(suffix)) : [];
    const path = join(this.dir, sealedName(newSegmentId() + suffix));
    writeAtomic(path, `${this.#prepare(Buffer.byteLength(json))}${json}\n`);
    ifPresent(() => syncFile(path));
    for (const { name } of replaced) rmSync(join(this.dir, name), { force: true });
  }

  /** Lets go of the open segment. A later `append` starts another. */
  close(): void {
    this.#appender.close();
  }

  lock(): Lock | undefined {
    const path = join(this.dir, "lock");
    // In a container each run has the same process id, so a lock from the last run would look like this one's.
    const startedAt = Date.now() - process.uptime() * 1000;
    const lockedAt = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? startedAt;
    if (lockedAt < startedAt && readIfPresent(path)?.toString() === String(process.pid)) rmSync(path, { force: true });
    try {
      return tryLock(path);
    } catch (error) {
      // Delivering is what frees a full disk, and two senders at worst repeat a record.
      if (errorCode(error) === "ENOSPC" || errorCode(error) === "EDQUOT") return NO_LOCK;
      throw error;
    }
  }

  batches(limits: BatchLimits): Iterable<Batch> {
    this.close();
    return readBatches(this.dir, limits, (record) => this.reject([record], "The record was damaged on disk."));
  }

  size(): { records: number; bytes: number; newer: number } {
    const total = { records: 0, bytes: 0, newer: 0 };
    const segments = listSegments(this.dir);
    for (const segment of segments) {
      const { bytes, records, version } = this.#count(segment);
      total.bytes += bytes;
      total.records += records - segment.settled;
      if (version > OUTBOX_VERSION) total.newer += records - segment.settled;
    }
    this.#forgetAllBut(segments);
    return total;
  }

  isEmpty(): boolean {
    return unlessDiskFails(() => listSegments(this.dir).length === 0, true);
  }

  reject(records: readonly Buffer[], reason: string, count = records.length): void {
    this.dropped += count;
    this.dropReason = reason;
    unlessDiskFails(() => {
      noteDrops(this.dir, { count, reason });
      if (records.length > 0) keepRejected(this.dir, records);
    }, undefined);
  }

  get failure(): Failure | undefined {
    const path = join(this.dir, "failure.json");
    return existsSync(path) ? readCache<Failure>(path) : undefined;
  }

  set failure(failure: Failure | undefined) {
    const path = join(this.dir, "failure.json");
    if (failure) unlessDiskFails(() => writeAtomic(path, JSON.stringify(failure)), undefined);
    else if (existsSync(path)) unlessDiskFails(() => rmSync(path), undefined);
  }

  /** Makes the folder, and room in it. Gives the header for the next segment. */
  #prepare(incoming: number): string {
    const labelPath = join(this.dir, "queue.json");
    if (!existsSync(labelPath)) {
      makePrivateDir(this.dir);
      writeAtomic(labelPath, JSON.stringify({ ...this.label, outbox_version: OUTBOX_VERSION }));
    }
    const segments = listSegments(this.dir);
    let bytes = segments.reduce((sum, segment) => sum + this.#bytes(segment), incoming);
    for (const segment of segments) {
      if (bytes <= this.#maxBytes) break;
      const count = this.#count(segment);
      if (count.version > OUTBOX_VERSION) continue;
      bytes -= count.bytes;
      ifPresent(() => {
        rmSync(join(this.dir, segment.name));
        this.reject([], "The outbox was full.", count.records - segment.settled);
      });
    }
    this.#forgetAllBut(segments);
    return this.#header;
  }

  #bytes({ id, name, isOpen }: Segment): number {
    const known = isOpen ? undefined : this.#counts.get(id)?.bytes;
    return known ?? statSync(join(this.dir, name), { throwIfNoEntry: false })?.size ?? 0;
  }

  #count(segment: Segment) {
    const path = join(this.dir, segment.name);
    const known = this.#counts.get(segment.id);
    if (known && known.bytes === statSync(path, { throwIfNoEntry: false })?.size) return known;
    // A sender may have renamed it since it was listed.
    const current = () => listSegments(this.dir).find(({ id }) => id === segment.id)?.name ?? segment.name;
    const read = () => readIfPresent(path) ?? readIfPresent(join(this.dir, current()));
    const file = unlessDiskFails(read, undefined) ?? Buffer.alloc(0);
    const { records, version } = parseSegment(file);
    const count = { bytes: file.length, records: Math.max(records.length, segment.settled), version };
    this.#counts.set(segment.id, count);
    return count;
  }

  #forgetAllBut(segments: Segment[]): void {
    const ids = new Set(segments.map(({ id }) => id));
    for (const id of this.#counts.keys()) if (!ids.has(id)) this.#counts.delete(id);
  }
}

function syncFile(path: string): void {
  const fd = openSync(path, "r+");
  try {
    fsyncSync(fd);
  } finally {
    closeSync(fd);
  }
}

/** Book-keeping must not stop delivery, which is what frees a full disk. */
function unlessDiskFails<T>(use: () => T, fallback: T): T {
  try {
    return use();
  } catch {
    return fallback;
  }
}
