import { startTeamServer } from "@tracenote/server";
import { readPrices } from "./prices.js";
import { errorPrinter, untilStopped, viewerDir } from "./run-server.js";
import { openTeamStore, withStore } from "./stores.js";

interface Flags {
  store?: string;
  host: string;
  port: number;
  auth: boolean;
  retention?: number;
  rateLimit?: number;
  repo?: string[];
}

const FIRST_KEYS = `There are no keys yet, so every request is refused. With the same --store, run:
  tracenote serve keys create <agent>          for each sender
  tracenote serve keys create <name> --read    for each reader
To try it on this machine without keys, start it with --no-auth.`;

export function serve({ store: place, host, port, auth, retention, rateLimit, repo }: Flags): Promise<void> {
  return withStore(openTeamStore(place, { create: true }), async (store) => {
    const hasKeys = (await store.listKeys()).some((key) => !key.revoked_at);
    const limits = { retentionMs: retention, requestsPerSecond: rateLimit };
    const onError = errorPrinter();
    const readTeam = repo && (await import("./team-readers.js")).sharedTeamReader(repo, onError);
    const server = await startTeamServer({
      store,
      host,
      port,
      auth,
      ...limits,
      viewerDir,
      prices: readPrices(),
      onError,
      readTeam,
    });
    const stopped = untilStopped(server);
    console.log(`Tracenote is serving at ${server.url}`);
    if (!auth) console.error("It asks for no keys: anyone on this machine can read and send traces.");
    else if (!hasKeys) console.error(FIRST_KEYS);
    await stopped;
  });
}
