import type { TraceChange, TraceSource } from "@tracenote/schema";
import { toRow } from "../core/trace-row.js";
import type { Connection } from "../sqlite/connection.js";
import { writeTraces } from "../sqlite/write-traces.js";

/** Changes are committed together up to about this many steps. */
const BATCH_STEPS = 5000;
const MAX_PASSES = 4;

/** The source failed, not the index. */
export class SourceError extends Error {
  override name = "SourceError";
}

/** Indexes a source's changes, and counts the traces written. */
export async function indexSource(db: Connection, source: TraceSource): Promise<number> {
  let written = 0;
  for (let pass = 1; ; pass++) {
    const sql = "SELECT key, cursor FROM cursors WHERE source = ?";
    const cursors = new Map(db.rows<[string, string]>("key, cursor", sql, [source.name]).map(decodePair));
    const overtaken = new Set<string>();

    /** A part that another process has moved on meanwhile is left for the next pass: ours may be the older reading. */
    function moveCursor({ key, cursor }: TraceChange): boolean {
      const [saved] = db.rows<[string, string]>("key, cursor", `${sql} AND key = ?`, [source.name, encode(key)]);
      const stored = saved && decodePair(saved)[1];
      const expected = cursors.get(key);
      cursors.set(key, cursor);
      if (pass < MAX_PASSES && (stored !== expected || overtaken.has(key))) {
        if (stored === cursor) overtaken.delete(key);
        else overtaken.add(key);
        return false;
      }
      db.run("INSERT OR REPLACE INTO cursors VALUES (?, ?, ?)", [source.name, encode(key), encode(cursor)]);
      return true;
    }

    for await (const batch of batches(source, new Map(cursors))) {
      written += db.transaction("IMMEDIATE", () => {
        const writes = batch
          .filter(moveCursor)
          .flatMap(({ traces }) => traces.map((trace) => ({ trace, row: toRow(trace) })));
        const latest = new Map(writes.map((write) => [write.row.id, write]));
        writeTraces(db, [...latest.values()], "");
        return latest.size;
      });
    }
    if (overtaken.size === 0) return written;
  }
}

// As JSON, since a source may put any character in a key or a cursor.
const encode = (text: string) => JSON.stringify(text);
const decodePair = ([key, cursor]: [string, string]): [string, string] => [JSON.parse(key), JSON.parse(cursor)];

async function* batches(source: TraceSource, cursors: Map<string, string>): AsyncGenerator<TraceChange[]> {
  let batch: TraceChange[] = [];
  let steps = 0;
  try {
    for await (const change of source.changes(cursors)) {
      batch.push(change);
      steps += change.traces.reduce((sum, trace) => sum + trace.steps.length + 1, 1);
      if (steps < BATCH_STEPS) continue;
      yield batch;
      batch = [];
      steps = 0;
    }
  } catch (cause) {
    if (batch.length > 0) yield batch;
    throw new SourceError(`Could not read ${source.name}: ${cause instanceof Error ? cause.message : cause}`, {
      cause,
    });
  }
  if (batch.length > 0) yield batch;
}
