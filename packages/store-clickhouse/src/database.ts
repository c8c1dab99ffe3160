import type { ClickHouseClient, ClickHouseSettings } from "@clickhouse/client";

export type Params = Record<string, string | number | undefined>;

/** A client, with the settings that every query and insert needs. */
export interface Database {
  /** Whether the database's engine is `Replicated`. */
  readonly replicated: boolean;
  /** Each row as an array of its columns. */
  rows<Row extends unknown[]>(query: string, params?: Params): Promise<Row[]>;
  insert(table: string, values: object[]): Promise<void>;
  command(query: string): Promise<void>;
}

const SETTINGS: ClickHouseSettings = {
  output_format_json_quote_64bit_integers: 0,
  // Lists of ids are written into the query: as parameters they would travel in the address, which is far shorter.
  max_query_size: String(16 * 1024 * 1024),
};

export async function connect(client: ClickHouseClient): Promise<Database> {
  async function rows<Row extends unknown[]>(query: string, params: Params = {}): Promise<Row[]> {
    const query_params = Object.fromEntries(Object.entries(params).filter(([, value]) => value !== undefined));
    const result = await client.query({ query, query_params, format: "JSONCompact", clickhouse_settings: SETTINGS });
    return (await result.json<Row>()).data;
  }
  const [[engine] = []] = await rows<[string]>("SELECT engine FROM system.databases WHERE name = currentDatabase()");
  const replicated = engine === "Replicated";
  // ClickHouse gathers small inserts from all servers into one part, and answers once that part is written.
  const durable = { async_insert: 1, wait_for_async_insert: 1, ...(replicated && { insert_quorum: "auto" }) } as const;

  return {
    replicated,
    rows,
    async insert(table, values) {
      if (values.length > 0)
        await client.insert({ table, values, format: "JSONEachRow", clickhouse_settings: durable });
    },
    async command(query) {
      await client.command({ query, clickhouse_settings: { ...SETTINGS, wait_end_of_query: 1 } });
    },
  };
}

/** An SQL list of strings, in which every byte but letters, digits and hyphens is an escape. */
export function stringList(texts: readonly string[]): string {
  const escaped = (run: string) => Buffer.from(run).toString("hex").replace(/../g, "\\x$&");
  return `(${texts.map((text) => `'${text.replace(/[^a-zA-Z0-9-]+/g, escaped)}'`).join()})`;
}
