// The bodies of the query API's replies.
import type { Review, UsageReport, UsageSummary } from "@tracenote/insights";
import type { TeamView, Trace } from "@tracenote/schema";

export interface TraceListItem
  extends Pick<Trace, "id" | "parent_id" | "name" | "current_datetime" | "duration" | "status" | "input_summary"> {
  host: string;
  user?: string | undefined;
  branch?: string | undefined;
  step_count: number;
  usage: UsageSummary;
}

export interface TraceList {
  traces: TraceListItem[];
  /** Pass it as `after` for the next page. */
  next?: string | undefined;
}

export interface TraceDetail {
  trace: Trace;
  usage: UsageSummary;
  /** US dollars by position in `trace.steps`, for the model calls that could be priced. */
  step_costs: Record<number, number>;
  review: Review;
}

export interface UsageCharts extends UsageReport {
  /** The leading groups day by day, then all the others as one series with no key. Days with no activity are left out. */
  series: { key?: string; days: UsageReport["rows"] }[];
}

export interface TeamReply {
  /** `threads` may leave out older ones; `thread_count` counts them all. */
  repos: (TeamView & { thread_count: number })[];
}

export interface Facets {
  hosts: string[];
  users: string[];
}

export interface ServerInfo {
  /** `local` for `tracenote ui`, `team` for `tracenote serve`. */
  mode: "local" | "team";
  needs_key: boolean;
}
