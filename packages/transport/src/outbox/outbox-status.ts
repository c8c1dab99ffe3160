import { join } from "node:path";
import { listDir, readCache } from "@tracenote/state";
import { DiskQueue, outboxDir, type QueueLabel } from "../queue/disk-queue.js";
import { readDrops } from "../queue/drop-log.js";
import { FROM_NEWER_VERSION } from "../queue/queue.js";

export interface QueueStatus {
  /** `traces`, or the name of another kind of record. */
  kind: string;
  endpoint: string;
  /** The folder that holds the queue; deleting it discards what is waiting. */
  path: string;
  /** Records that are waiting. */
  pending: number;
  bytes: number;
  /** Records that were rejected, or dropped from a full outbox, since the queue was made. */
  dropped: number;
  dropReason?: string | undefined;
  /** Why the waiting records have not been delivered. */
  lastError?: string | undefined;
}

/** Every queue in the outbox, empty ones included. */
export function outboxStatus(home: string): QueueStatus[] {
  return listQueues(home).map(queueStatus);
}

export function listQueues(home: string): DiskQueue[] {
  return listDir(outboxDir(home))
    .filter((name) => /^[\w-]+-[0-9a-f]{20}$/.test(name))
    .sort()
    .map((name) => {
      const dir = join(outboxDir(home), name);
      const label = readCache<Partial<QueueLabel>>(join(dir, "queue.json"));
      const endpoint = typeof label?.endpoint === "string" ? label.endpoint : "an unknown endpoint";
      return new DiskQueue(dir, { ...label, kind: name.slice(0, name.lastIndexOf("-")), endpoint });
    });
}

export function queueStatus(queue: DiskQueue): QueueStatus {
  const { records, bytes, newer } = queue.size();
  const { count, reason } = readDrops(queue.dir);
  const failure = records > 0 ? queue.failure?.message : undefined;
  return {
    kind: queue.label.kind,
    endpoint: queue.label.endpoint,
    path: queue.dir,
    pending: records,
    bytes,
    dropped: count,
    dropReason: reason,
    lastError: newer > 0 ? FROM_NEWER_VERSION : failure,
  };
}
