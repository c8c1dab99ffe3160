import type { Address, Destination } from "../destination/destination.js";
import { type DiskQueue, openQueue, type QueueLabel } from "../queue/disk-queue.js";

export interface TraceQueueLabel extends QueueLabel, Address {
  kind: "traces";
  /** Absent if the queue was recorded with credentials. Without any, this is all that it takes to deliver it. */
  open?: Pick<Destination, "gzip" | "timeoutMs" | "protobuf"> | undefined;
}

/** A queue belongs to an address and an agent, not to a key: what was kept after a 401 goes out with the new key. */
export function traceQueue(home: string, destination: Destination, maxBytes?: number): DiskQueue {
  const { protocol, endpoint, url, agentId, headers, query, tls, gzip, timeoutMs, protobuf } = destination;
  const hasCredentials = Object.keys(headers).length > 0 || query !== "" || tls !== undefined;
  const open = hasCredentials ? undefined : { gzip, timeoutMs, protobuf };
  const label: TraceQueueLabel = { kind: "traces", protocol, endpoint, url, agentId, open };
  return openQueue(home, JSON.stringify([protocol, url, agentId]), label, {
    context: contextOf(destination),
    maxBytes,
  });
}

/** Spans name the service that recorded them, whichever process delivers them. */
export function contextOf({ resource }: Destination): unknown {
  return resource && { resource };
}
