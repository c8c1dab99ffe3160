import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { stateHome } from "@tracenote/state";
import { openSqliteStore, type TeamStore, type TraceReader } from "@tracenote/store";
import { UserError } from "@tracenote/terminal";

/** Opens what `--store` names. Unless `create` is set, a mistyped file is an error rather than an empty store. */
export async function openTeamStore(place: string | undefined, { create = false } = {}): Promise<TeamStore> {
  if (place && /^https?:\/\//i.test(place))
    return (await import("@tracenote/store-clickhouse")).openClickHouseStore(place);
  if (place?.includes("://")) {
    throw new UserError(
      "--store is a SQLite file, or ClickHouse's HTTP address: http://user:password@host:8123/database.",
    );
  }
  const path = resolve(place || join(stateHome(), "server.db"));
  if (path === join(stateHome(), "index.db")) {
    throw new UserError(
      `${path} is this machine's index, which may be rebuilt at any time. Give the server a file of its own.`,
    );
  }
  if (!create && !existsSync(path))
    throw new UserError(`There is no server database at ${path}; name one with --store.`);
  return openSqliteStore(path);
}

/** A server's store if one is named, else this machine's index. */
export async function openReader(place: string | undefined): Promise<TraceReader> {
  return place ? openTeamStore(place) : (await import("../../local-store.js")).openIndex();
}

export async function withStore<Store extends TraceReader, T>(
  opening: Promise<Store>,
  work: (store: Store) => Promise<T>,
): Promise<T> {
  const store = await opening;
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}
