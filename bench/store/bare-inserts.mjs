// The baselines for ingest: batched inserts with the same driver and the same durability, and nothing else.
import { createRequire } from "node:module";
import { join } from "node:path";

const PRAGMAS = "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA cache_size = -16000";

/** Each writer takes a batch of traces and gives the milliseconds that its inserts took. Making the rows is not timed. */
export async function bareWriters(install, folder) {
  const require = createRequire(join(install, "any.js"));
  const Database = require("libsql");
  const { packTally, searchText, tallyUsage, toRow } = require("@tracenote/store/core");
  await (await require("@tracenote/store").openSqliteStore(join(folder, "same-rows.db"))).close();

  function writer(file, setup, rowsOf) {
    const db = new Database(join(folder, file));
    db.exec(`${PRAGMAS}; ${setup}`);
    return (traces) => {
      const tables = Object.entries(rowsOf(traces));
      const began = performance.now();
      db.exec("BEGIN");
      for (const [table, rows] of tables) {
        const insert = db.prepare(`INSERT OR REPLACE INTO ${table} VALUES (${rows[0].map(() => "?")})`);
        for (const row of rows) insert.run(row);
      }
      db.exec("COMMIT");
      return performance.now() - began;
    };
  }

  const sameRows = writer("same-rows.db", "", (traces) => {
    const all = traces.map((trace) => ({
      ...toRow(trace),
      tallies: tallyUsage(trace).map(packTally),
      text: searchText(trace),
    }));
    const slot = (row) => BigInt(row.started_ms) * 1024n;
    const sums = all.flatMap(({ host, user, tallies }) => tallies.map((tally) => tally.toSpliced(6, 0, host, user)));
    const overAllTools = sums.filter((row) => row[1] === "tool").map((row) => row.with(1, "tools").with(4, ""));
    return {
      traces: all.map((row) => [
        slot(row),
        row.id,
        "bench",
        "",
        row.host,
        row.user,
        row.status,
        row.started_ms,
        row.ended_ms,
        row.step_count,
        1,
      ]),
      bodies: all.map((row) => [slot(row), row.head, JSON.stringify(row.tallies), row.steps]),
      usage: [...new Map([...sums, ...overAllTools].map((row) => [row.slice(0, 8).join(), row])).values()],
      "words (rowid, text)": all.map((row) => [slot(row), row.text]),
    };
  });

  const columns = "trace_id, id, action, description, started_at, duration_ms, status, input, output, detail";
  const stepRows = writer("step-rows.db", `CREATE TABLE steps (${columns})`, (traces) => ({
    steps: traces.flatMap((trace) =>
      trace.steps.map((step) => [
        ...[trace.id, step.id, step.action, step.description, step.started_at, step.duration_ms, step.status],
        ...[step.input_preview ?? "", step.output_preview ?? "", JSON.stringify(step.llm ?? step.tool ?? null)],
      ]),
    ),
  }));
  return { sameRows, stepRows };
}
