import { Courier } from "../delivery/courier.js";
import type { Route } from "../delivery/route.js";
import type { Destination } from "../destination/destination.js";
import { routeFor } from "../protocols/route-for.js";
import type { DiskQueue } from "../queue/disk-queue.js";
import { OUTBOX_VERSION } from "../queue/segment.js";
import { listQueues, type QueueStatus, queueStatus } from "./outbox-status.js";
import { type TraceQueueLabel, traceQueue } from "./trace-queue.js";

export interface OutboxReport {
  delivered: number;
  /** Records that were given up on during this flush. */
  dropped: number;
  /** Why the latest of them were. */
  dropReason?: string | undefined;
  /** The queues that still hold records. */
  left: QueueStatus[];
}

export interface FlushOutboxOptions {
  /** Supplies the credentials for its own queue. */
  destination?: Destination | undefined;
  /** Default: 10 seconds. */
  deadlineMs?: number | undefined;
}

const NEEDS_SETTINGS = "Recorded with credentials that are not set here; flush with that endpoint and its credentials.";

/** Delivers the traces that wait for `destination`, and those that were recorded for an endpoint with no credentials. */
export async function flushOutbox(home: string, options: FlushOutboxOptions = {}): Promise<OutboxReport> {
  const { destination, deadlineMs = 10_000 } = options;
  const ownDir = destination && traceQueue(home, destination).dir;
  const queues = listQueues(home).filter((queue) => queue.label.kind === "traces" && !queue.isEmpty());
  const reports = await Promise.all(
    queues.map((queue) => {
      const target = queue.dir === ownDir ? destination : destinationFor(queue.label as TraceQueueLabel, destination);
      if (target) return flushQueue(queue, routeFor(target), deadlineMs);
      const status = queueStatus(queue);
      const lastError = [status.lastError, isNewer(queue.label) ? "" : NEEDS_SETTINGS].filter(Boolean).join(" · ");
      return { delivered: 0, dropped: 0, left: status.pending > 0 ? [{ ...status, lastError }] : [] } as OutboxReport;
    }),
  );
  return {
    delivered: reports.reduce((sum, { delivered }) => sum + delivered, 0),
    dropped: reports.reduce((sum, { dropped }) => sum + dropped, 0),
    dropReason: reports.findLast(({ dropReason }) => dropReason)?.dropReason,
    left: reports.flatMap(({ left }) => left),
  };
}

/** Delivers one queue of any kind, with retries, within the deadline. */
export async function flushQueue(queue: DiskQueue, route: Route, deadlineMs: number): Promise<OutboxReport> {
  const droppedBefore = queue.dropped;
  const courier = new Courier(queue, route);
  await courier.flush(deadlineMs);
  await courier.stop();
  const status = queueStatus(queue);
  const dropped = queue.dropped - droppedBefore;
  status.lastError ??= courier.failure?.message ?? "Another process is adding to this queue or delivering it.";
  return {
    delivered: courier.delivered,
    dropped,
    dropReason: dropped > 0 ? status.dropReason : undefined,
    left: status.pending > 0 ? [status] : [],
  };
}

const isNewer = (label: Record<string, unknown>) => Number(label.outbox_version) > OUTBOX_VERSION;

function destinationFor(label: TraceQueueLabel, configured: Destination | undefined): Destination | undefined {
  const { protocol, endpoint, url, agentId, open } = label;
  if (isNewer(label)) return undefined;
  // Recorded for this very endpoint before its credentials had been set.
  if (configured?.protocol === protocol && configured.url === url && !agentId) return configured;
  return open && { ...open, protocol, endpoint, url, query: "", headers: {} };
}
