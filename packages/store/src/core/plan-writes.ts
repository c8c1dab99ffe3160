import type { Trace } from "@tracenote/schema";
import { type TraceRow, toRow } from "./trace-row.js";

type Progress = Pick<TraceRow, "ended_ms" | "step_count">;

/**
 * Decides which of an agent's traces to write, given what is stored under their ids.
 * A retry can arrive after a later version has; a running trace that has got less far than the stored one is dropped.
 */
export function planWrites(
  traces: readonly Trace[],
  agent: string,
  findStored: (id: string) => (Progress & { agent: string }) | undefined,
): { writes: { trace: Trace; row: TraceRow }[]; refused: string[] } {
  const writes = new Map<string, { trace: Trace; row: TraceRow }>();
  const refused: string[] = [];
  for (const trace of traces) {
    const row = toRow(trace);
    const stored = findStored(row.id);
    if (stored && stored.agent !== agent) refused.push(trace.id);
    else if (!isBehind(row, writes.get(row.id)?.row ?? stored)) writes.set(row.id, { trace, row });
  }
  return { writes: [...writes.values()], refused };
}

function isBehind(row: TraceRow, known: Progress | undefined): boolean {
  return !!known && row.status === "running" && row.ended_ms < known.ended_ms && row.step_count <= known.step_count;
}
