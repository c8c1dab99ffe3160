import type { TeamStore } from "@tracenote/store/core";
import { type Context, Hono } from "hono";
import { compress } from "hono/compress";
import { type Gate, keyGate, openGate } from "./access/gate.js";
import { isLoopback } from "./access/loopback.js";
import { rateLimiter } from "./access/rate-limiter.js";
import { type AppOptions, createApp } from "./create-app.js";
import { ingestRoutes } from "./ingest/ingest-routes.js";
import { LIMITS } from "./limits.js";
import { listen, type RunningServer } from "./listen.js";
import { type QueryOptions, queryRoutes } from "./query/query-routes.js";

export interface TeamServerOptions extends AppOptions, QueryOptions {
  store: TeamStore;
  host: string;
  /** 0 for any free port. */
  port: number;
  /** `false` asks for no keys, and is allowed on loopback alone. */
  auth?: boolean | undefined;
  /** For each agent and each read key, on this server. */
  requestsPerSecond?: number | undefined;
  /** Traces that ended longer ago are deleted, at the start and then hourly. */
  retentionMs?: number | undefined;
}

const RETENTION_EVERY_MS = 3_600_000;

/** Ingest, the query API and the page. All state is in the store, so any number of these can share one ClickHouse. */
export async function startTeamServer(options: TeamServerOptions): Promise<RunningServer> {
  const { store, host, auth = true, retentionMs, onError } = options;
  if (!isLoopback(host) && !(auth && (await store.listKeys()).some((key) => !key.revoked_at))) {
    const advice = auth ? "Create a key first: tracenote serve keys create <agent>" : "Leave out --no-auth.";
    throw new Error(`Refusing to listen on ${host} without authentication: other machines can reach it. ${advice}`);
  }

  const gate = auth ? keyGate(store) : openGate;
  const spend = rateLimiter(options.requestsPerSecond ?? LIMITS.requestsPerSecond);
  async function admit(role: keyof Gate, c: Context): Promise<string> {
    const caller = await gate[role](c.req);
    spend(`${role} ${caller}`);
    return caller;
  }
  const api = new Hono();
  api.get("*", compress());
  api.route(
    "/",
    ingestRoutes(store, (c) => admit("agent", c)),
  );
  api.route(
    "/",
    queryRoutes(options, (c, next) => admit("reader", c).then(next)),
  );
  const server = await listen(createApp(options, { mode: "team", needs_key: auth }, api), host, options.port);
  if (retentionMs === undefined) return server;

  const expire = () => store.deleteBefore(new Date(Math.max(0, Date.now() - retentionMs)).toISOString()).catch(onError);
  let expiring = expire();
  const timer = setInterval(() => (expiring = expiring.then(expire)), RETENTION_EVERY_MS);
  return {
    url: server.url,
    async close() {
      clearInterval(timer);
      await Promise.all([server.close(), expiring]);
    },
  };
}
