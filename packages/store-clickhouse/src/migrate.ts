import { NewerFormatError } from "@tracenote/store/core";
import type { Database } from "./database.js";

/** By default ClickHouse answers before a part has reached the disk. */
const FSYNC = "fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1";

/**
 * Each entry takes the database one format further. A released entry is never changed.
 * There are no transactions, and servers start together, so every statement must be safe to run twice.
 */
const MIGRATIONS = [
  (engine: string) => [
    // The key holds the agent, so that not even two inserts at the same moment let one agent replace another's trace.
    `CREATE TABLE IF NOT EXISTS tracenote_traces (
      id String, agent LowCardinality(String), version UInt64, created UInt64,
      parent_id String, host LowCardinality(String), user LowCardinality(String), status LowCardinality(String),
      started_ms Int64, ended_ms Int64, step_count UInt32,
      usage Array(Tuple(
        Int32, LowCardinality(String), LowCardinality(String), LowCardinality(String), LowCardinality(String), UInt32,
        Float64, Float64, Float64, Float64, Float64, Float64, Float64, Float64, Float64
      )),
      words String, head String CODEC(ZSTD(1)), steps String CODEC(ZSTD(1))
    ) ENGINE = ${engine}(version) ORDER BY (id, agent) SETTINGS index_granularity_bytes = 2097152, ${FSYNC}`,
    `CREATE TABLE IF NOT EXISTS tracenote_keys (id String, revoked UInt8, record String)
     ENGINE = ${engine}(revoked) ORDER BY id SETTINGS ${FSYNC}`,
  ],
];

export async function migrate(db: Database): Promise<void> {
  const engine = db.replicated ? "ReplicatedReplacingMergeTree" : "ReplacingMergeTree";
  const [[exists] = []] = await db.rows<[number]>("EXISTS TABLE tracenote_format");
  if (!exists)
    await db.command(`CREATE TABLE IF NOT EXISTS tracenote_format (format UInt32) ENGINE = ${engine} ORDER BY format`);

  const [[format] = [0]] = await db.rows<[number]>("SELECT max(format) FROM tracenote_format");
  if (format > MIGRATIONS.length) throw new NewerFormatError("The ClickHouse database", format, MIGRATIONS.length);
  for (const [i, statements] of [...MIGRATIONS.entries()].slice(format)) {
    for (const statement of statements(engine)) await db.command(statement);
    await db.insert("tracenote_format", [{ format: i + 1 }]);
  }
}
