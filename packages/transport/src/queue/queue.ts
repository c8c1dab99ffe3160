import type { Lock } from "@tracenote/state";

export const NO_LOCK: Lock = { refresh: () => true, release() {} };

export const FROM_NEWER_VERSION = "Written by a newer version of Tracenote, and left as it is; upgrade to deliver it.";

export interface BatchLimits {
  maxRecords: number;
  /** A batch holds at least one record, however large. */
  maxBytes: number;
}

/** The oldest records of a queue. They stay in it until they are settled. */
export interface Batch {
  /** Each is one JSON value in UTF-8. */
  records: Buffer[];
  /** What the writer stored beside all of these records. */
  context: unknown;
  /** Removes the next `count` records from the queue. */
  settle(count: number): void;
}

/** Why the last attempt to deliver failed. */
export interface Failure {
  message: string;
  /** `false` if trying again cannot help until a setting changes, as after a 401. */
  retryable: boolean;
  /** The HTTP status, if there was a reply. */
  status?: number | undefined;
  /** When the endpoint asked to be tried again, in milliseconds since 1970. */
  retryAt?: number | undefined;
}

/** Records waiting for one endpoint, oldest first. */
export interface Queue {
  /** The right to send, or `undefined` while another process has it. */
  lock(): Lock | undefined;
  /** The records that are waiting now. Settle all of a batch before asking for the next. */
  batches(limits: BatchLimits): Iterable<Batch>;
  /** `newer` says how many of the records were written by a newer version, and cannot be sent by this one. */
  size(): { records: number; bytes: number; newer?: number };
  isEmpty(): boolean;
  /** Counts records that will never be delivered, and keeps a copy of them where it can. */
  reject(records: readonly Buffer[], reason: string, count?: number): void;
  /** How many records this object has seen rejected, or dropped for lack of room. */
  readonly dropped: number;
  /** Why the latest of them were. */
  readonly dropReason: string | undefined;
  failure: Failure | undefined;
}
