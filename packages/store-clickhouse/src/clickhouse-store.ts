import { type ClickHouseClient, ClickHouseLogLevel, createClient } from "@clickhouse/client";
import { type AccessKey, columnText, NewerFormatError, type TeamStore, toTrace } from "@tracenote/store/core";
import { connect, stringList } from "./database.js";
import { listTraces } from "./list-traces.js";
import { migrate } from "./migrate.js";
import { putTraces } from "./put-traces.js";
import { sumUsage } from "./sum-usage.js";

const DELETE_BATCH = 10_000;
const MAX_FACET_VALUES = 1000;

/** Opens `http(s)://user:password@host:8123/database`, and creates its tables. The database must exist. */
export async function openClickHouseStore(url: string): Promise<TeamStore> {
  if (!URL.canParse(url))
    throw new Error("The ClickHouse address is not a URL; use http://user:password@host:8123/database.");
  const client = createClient({ url, application: "tracenote", log: { level: ClickHouseLogLevel.OFF } });
  try {
    return await clickHouseStore(client);
  } catch (error) {
    await client.close();
    if (error instanceof NewerFormatError) throw error;
    const { message, code } = error as NodeJS.ErrnoException;
    // The origin leaves out the password.
    throw new Error(`Could not open ClickHouse at ${new URL(url).origin}: ${message || code}`, { cause: error });
  }
}

/** The store on a client that you have set up yourself, such as one with TLS certificates. */
export async function clickHouseStore(client: ClickHouseClient): Promise<TeamStore> {
  const db = await connect(client);
  await migrate(db);
  const column = async (query: string, params = {}) => (await db.rows<[string]>(query, params)).flat();
  const distinct = (name: string) =>
    column(
      `SELECT DISTINCT ${name} FROM tracenote_traces FINAL WHERE ${name} != '' ORDER BY 1 LIMIT ${MAX_FACET_VALUES}`,
    );

  async function deleteWhere(condition: string, params: object): Promise<number> {
    const ids = await column(`SELECT id FROM tracenote_traces FINAL WHERE ${condition} LIMIT ${DELETE_BATCH}`, params);
    // By id, so that older versions go too, rather than come back into view.
    if (ids.length > 0) await db.command(`DELETE FROM tracenote_traces WHERE id IN ${stringList(ids)}`);
    return ids.length;
  }

  return {
    put: (traces, agent) => putTraces(db, traces, agent),
    list: (query = {}) => listTraces(db, query),
    usage: (query) => sumUsage(db, query),
    facets: async () => ({ hosts: await distinct("host"), users: await distinct("user") }),

    async get(id) {
      const [row] = await db.rows<[string, string]>(
        "SELECT head, steps FROM tracenote_traces WHERE id = {id:String} ORDER BY created, version DESC LIMIT 1",
        { id: columnText(id) },
      );
      return row && toTrace({ head: row[0], steps: row[1] });
    },

    findIds: (prefix, limit) =>
      column(
        "SELECT DISTINCT id FROM tracenote_traces WHERE startsWith(id, {prefix:String}) ORDER BY id LIMIT {limit:UInt64}",
        {
          prefix: columnText(prefix),
          limit,
        },
      ),

    async revision(id) {
      const only = id === undefined ? "" : `WHERE id IN ${stringList([columnText(id)])}`;
      return (await column(`SELECT toString(sum(version)) FROM tracenote_traces FINAL ${only}`)).join();
    },

    delete: async (id) => (await deleteWhere("id = {id:String}", { id: columnText(id) })) > 0,

    async deleteBefore(time) {
      for (let total = 0; ; ) {
        const count = await deleteWhere("ended_ms < {ms:Int64}", { ms: Date.parse(time) });
        total += count;
        if (count < DELETE_BATCH) return total;
      }
    },

    compact: () => db.command("OPTIMIZE TABLE tracenote_traces FINAL"),

    saveKey: (key) =>
      db.insert("tracenote_keys", [{ id: key.id, revoked: key.revoked_at ? 1 : 0, record: JSON.stringify(key) }]),

    async listKeys() {
      const records = await column(
        "SELECT record FROM tracenote_keys FINAL ORDER BY JSONExtractString(record, 'created_at')",
      );
      return records.map((record): AccessKey => JSON.parse(record));
    },

    close: () => client.close(),
  };
}
