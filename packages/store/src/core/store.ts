import type { Trace } from "@tracenote/schema";
import type { UsageMeasures, UsageTally } from "./tally-usage.js";

/** A trace without its steps. */
export type TraceHead = { [Key in keyof Trace as Key extends "steps" ? never : Key]: Trace[Key] };

export interface TraceFilter {
  /** `environment.framework`. */
  host?: string | undefined;
  user?: string | undefined;
  /** An ISO time, inclusive. */
  since?: string | undefined;
  /** An ISO time, exclusive. */
  until?: string | undefined;
}

export interface ListQuery extends TraceFilter {
  status?: Trace["status"] | undefined;
  /** Plain text. Each of its words must begin a word somewhere in the trace or its steps; case and accents are ignored. */
  text?: string | undefined;
  /** Only the traces nested in this one. */
  parentId?: string | undefined;
  /** 50 unless given. */
  limit?: number | undefined;
  /** The `next` of the page before. */
  after?: string | undefined;
}

export interface ListEntry {
  trace: TraceHead;
  stepCount: number;
  usage: UsageTally[];
}

export interface TracePage {
  entries: ListEntry[];
  /** Absent on the last page. */
  next?: string;
}

export type UsageGroup = "day" | "model" | "user" | "tool" | "host";

/** Usage is kept by the hour, so `since` and `until` take in the whole of the hours that they touch. */
export interface UsageQuery extends TraceFilter {
  by: UsageGroup;
  /** The IANA zone in which days are counted. UTC unless given. */
  timeZone?: string | undefined;
}

/** One day's sums for one group, kept apart by whatever a price depends on. */
export interface UsageRow extends UsageMeasures, Pick<UsageTally, "kind" | "provider" | "band"> {
  /** `2026-12-21`. */
  day: string;
  /** The model, user, tool or host; empty when grouped by day, and for an unknown user or model. */
  group: string;
  /** Empty unless `kind` is `llm`. */
  model: string;
}

export interface TraceReader {
  /** Newest first, by start time. */
  list(query?: ListQuery): Promise<TracePage>;
  get(id: string): Promise<Trace | undefined>;
  /** The ids that begin with `prefix`, in order; so an exact match comes first. */
  findIds(prefix: string, limit: number): Promise<string[]>;
  usage(query: UsageQuery): Promise<UsageRow[]>;
  /** The values that the `host` and `user` filters can take. */
  facets(): Promise<{ hosts: string[]; users: string[] }>;
  /** Cheap to ask. It changes whenever the store does or, given an id, whenever that trace does. */
  revision(id?: string): Promise<string>;
  close(): Promise<void>;
}

export interface TraceRemover {
  /** Whether there was such a trace. */
  delete(id: string): Promise<boolean>;
  /** Deletes the traces that ended before this ISO time, and counts them. */
  deleteBefore(time: string): Promise<number>;
}

export interface AccessKey {
  id: string;
  role: "ingest" | "read";
  /** For an ingest key, the agent's id. */
  name: string;
  /** SHA-256 of the secret, in hex. */
  hash: string;
  created_at: string;
  revoked_at?: string;
}

/** A server's store: the only copy of what it holds. */
export interface TeamStore extends TraceReader, TraceRemover {
  /**
   * Resolves once the traces are durable. Each replaces the same agent's older version of it.
   * Gives the ids that were refused because they belong to another agent.
   */
  put(traces: readonly Trace[], agent: string): Promise<string[]>;
  /** Rewrites the store, which frees the space of deleted and replaced traces and leaves none of their text. Slow. */
  compact(): Promise<void>;
  /** Adds a key, or replaces the one with the same id. */
  saveKey(key: AccessKey): Promise<void>;
  /** Oldest first, revoked ones included. */
  listKeys(): Promise<AccessKey[]>;
}
