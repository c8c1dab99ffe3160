/** What a flush achieved. The counts are since the flush before it. */
export interface FlushReport {
  /** Traces that the endpoint took or, with no endpoint, that reached the local store. */
  delivered: number;
  /** Traces that are still waiting. Those on disk go with a later flush, or with the next process. */
  pending: number;
  /** Traces that the endpoint rejected, or for which there was no room. */
  dropped: number;
  /** Why some are still waiting. */
  lastError?: string | undefined;
}

/** Where a recorder's lines go. No method throws. */
export interface Store {
  write(bytes: Buffer, lines: number): void;
  /** The counts in its report are since the store was made. */
  flush(deadlineMs: number): Promise<FlushReport>;
  /** The process has nothing left to do. */
  beforeExit(): void;
  /** The process is ending: only what is synchronous will happen. */
  exit(): void;
}

/** Tells the person running the service, once for each `topic`. */
export type Warn = (topic: string, message: string) => void;
