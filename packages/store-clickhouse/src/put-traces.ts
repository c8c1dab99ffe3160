import type { Trace } from "@tracenote/schema";
import { columnText, packTally, planWrites, searchText, splitWords, tallyUsage } from "@tracenote/store/core";
import { type Database, stringList } from "./database.js";

type StoredRow = [id: string, agent: string, ended_ms: number, step_count: number, version: number, created: number];

let lastVersion = 0;

export async function putTraces(db: Database, traces: readonly Trace[], agent: string): Promise<string[]> {
  if (traces.length === 0) return [];
  // Should two agents have raced for a new id, the earlier row comes last here, and its agent keeps the id.
  const rows = await db.rows<StoredRow>(
    `SELECT id, agent, ended_ms, step_count, version, created FROM tracenote_traces FINAL
     WHERE id IN ${stringList(traces.map(({ id }) => columnText(id)))} ORDER BY created DESC`,
  );
  const stored = new Map(
    rows.map(([id, agent, ended_ms, step_count, version, created]) => [
      id,
      { agent, ended_ms, step_count, version, created },
    ]),
  );
  const { writes, refused } = planWrites(traces, agent, (id) => stored.get(id));

  lastVersion = Math.max(Date.now() * 1000, lastVersion + 1);
  const values = writes.map(({ trace, row }) => ({
    ...row,
    agent,
    // Above the stored one even if another server's clock runs ahead.
    version: Math.max(lastVersion, (stored.get(row.id)?.version ?? 0) + 1),
    created: stored.get(row.id)?.created ?? lastVersion,
    usage: tallyUsage(trace).map(packTally),
    words: ` ${splitWords(searchText(trace)).join(" ")}`,
  }));
  await db.insert("tracenote_traces", values);
  return refused;
}
