import type { Trace } from "@tracenote/schema";
import type { ListEntry } from "./store.js";
import { MEASURES, type UsageTally } from "./tally-usage.js";

export const DEFAULT_PAGE_SIZE = 50;

/** The columns that every store keeps for a trace. */
export interface TraceRow {
  id: string;
  parent_id: string;
  host: string;
  user: string;
  status: Trace["status"];
  started_ms: number;
  ended_ms: number;
  step_count: number;
  /** JSON of the trace without its steps. */
  head: string;
  /** JSON of the steps. */
  steps: string;
}

/** Text for a column of its own. SQLite cuts text at NUL, and half a surrogate pair has no UTF-8; JSON keeps both. */
export function columnText(text = ""): string {
  return text.replace(/[\0\p{Cs}]/gu, "\ufffd");
}

export function toRow(trace: Trace): TraceRow {
  const { steps, ...head } = trace;
  const started = Date.parse(trace.current_datetime);
  return {
    id: columnText(trace.id),
    parent_id: columnText(trace.parent_id),
    host: columnText(trace.environment.framework),
    user: columnText(trace.environment.user),
    status: trace.status,
    started_ms: started,
    ended_ms: Math.min(started + Math.round(trace.duration * 1000), Number.MAX_SAFE_INTEGER),
    step_count: steps.length,
    head: JSON.stringify(head),
    steps: JSON.stringify(steps),
  };
}

export function toTrace(row: Pick<TraceRow, "head" | "steps">): Trace {
  return { ...JSON.parse(row.head), steps: JSON.parse(row.steps) };
}

export function toEntry(head: string, stepCount: number, usage: PackedTally[]): ListEntry {
  return { trace: JSON.parse(head), stepCount, usage: usage.map(unpackTally) };
}

/** A tally as it is stored: its key, then its {@link MEASURES}. */
export type PackedTally = [
  hour: number,
  kind: UsageTally["kind"],
  provider: string,
  model: string,
  tool: string,
  band: number,
  ...number[],
];

export function packTally(tally: UsageTally): PackedTally {
  const { hour, kind, provider, model, tool, band } = tally;
  const amounts = MEASURES.map((measure) => tally[measure]);
  return [hour, kind, columnText(provider), columnText(model), columnText(tool), band, ...amounts];
}

function unpackTally([hour, kind, provider, model, tool, band, ...amounts]: PackedTally): UsageTally {
  const tally = { hour, kind, provider, model, tool, band } as UsageTally;
  for (const [i, measure] of MEASURES.entries()) tally[measure] = amounts[i] ?? 0;
  return tally;
}
