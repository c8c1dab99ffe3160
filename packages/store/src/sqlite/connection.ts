import Database from "libsql";

/** Never a boolean: binding one aborts the process. */
export type SqlValue = string | number;

const BUSY_TIMEOUT_MS = 30_000;

/** One libsql connection, behind the few calls that are safe to make on it. */
export class Connection {
  readonly #db: Database.Database;
  readonly #statements = new Map<string, Database.Statement>();

  constructor(path: string) {
    this.#db = new Database(path);
    this.exec(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}`);
  }

  exec(sql: string): void {
    this.#db.exec(sql);
  }

  run(sql: string, values: readonly SqlValue[] = []): void {
    this.#use(sql, (statement) => statement.run(values));
  }

  /**
   * The rows of a query, each as an array of `columns`.
   * They cross as one JSON blob, which is faster than row by row, and safer: libsql aborts on text that is not UTF-8.
   */
  rows<Row extends unknown[]>(columns: string, query: string, values: readonly SqlValue[] = []): Row[] {
    const sql = `SELECT CAST(json_group_array(json_array(${columns})) AS BLOB) FROM (${query})`;
    return JSON.parse(this.blobs(sql, values)[0]?.[0] ?? "[]");
  }

  /** The rows of a query whose columns are all cast to BLOB, as text. */
  blobs(sql: string, values: readonly SqlValue[] = []): string[][] {
    const rows = this.#use(sql, (statement) => statement.raw().all(values)) as ArrayBuffer[][];
    return rows.map((row) => row.map((cell) => Buffer.from(cell).toString()));
  }

  /** `IMMEDIATE` takes the write lock at once: a transaction that began by reading could not wait for it. */
  transaction<T>(mode: "IMMEDIATE" | "DEFERRED", work: () => T): T {
    this.exec(`BEGIN ${mode}`);
    try {
      const result = work();
      this.exec("COMMIT");
      return result;
    } catch (error) {
      // A full disk has rolled back already.
      if (this.#db.inTransaction) this.exec("ROLLBACK");
      throw error;
    }
  }

  close(): void {
    this.#statements.clear();
    if (this.#db.open) this.#db.close();
  }

  #use<T>(sql: string, work: (statement: Database.Statement) => T): T {
    // libsql aborts the process on a closed connection.
    if (!this.#db.open) throw new Error("The trace store is closed.");
    const statement = this.#statements.get(sql) ?? this.#db.prepare(sql);
    // A statement that fails is not kept: it would report the same error on its next use.
    this.#statements.delete(sql);
    const result = work(statement);
    this.#statements.set(sql, statement);
    return result;
  }
}
