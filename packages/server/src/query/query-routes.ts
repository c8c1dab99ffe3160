import { createPricer, type PriceOverrides } from "@tracenote/insights";
import type { TeamView } from "@tracenote/schema";
import type { TraceReader } from "@tracenote/store/core";
import { Hono, type MiddlewareHandler } from "hono";
import { Refusal } from "../refusal.js";
import { sharedAnswer } from "../shared-answer.js";
import type { TraceList } from "./api-types.js";
import { listQuerySchema, readQuery, usageQuerySchema } from "./read-query.js";
import { listItem, traceDetail, usageCharts } from "./replies.js";
import { teamReply } from "./team-reply.js";

export interface QueryOptions {
  store: TraceReader;
  prices?: PriceOverrides | undefined;
  /** What the Team page shows. Threads travel through git, so the store has none. */
  readTeam?: (() => Promise<TeamView[]>) | undefined;
}

/** Every open page asks for the revision once a second. */
const REVISION_MAX_AGE_MS = 250;
const TEAM_MAX_AGE_MS = 2000;

/** `admit` runs before each route. */
export function queryRoutes({ store, prices, readTeam = async () => [] }: QueryOptions, admit: MiddlewareHandler) {
  const price = createPricer(prices);
  const team = sharedAnswer(readTeam);
  const revision = sharedAnswer(() => store.revision());
  const routes = new Hono();
  routes.get("*", admit);

  routes.get("/traces", async (c) => {
    const { q, parent_id, ...query } = readQuery(listQuerySchema, c.req.query());
    const { entries, next } = await store.list({ ...query, text: q, parentId: parent_id });
    return c.json<TraceList>({ traces: entries.map((entry) => listItem(entry, price)), next });
  });

  routes.get("/traces/:id", async (c) => {
    const trace = await store.get(c.req.param("id"));
    if (!trace) throw new Refusal(404, "There is no trace with this id.");
    return c.body(JSON.stringify(traceDetail(trace, price)), 200, { "content-type": "application/json" });
  });

  routes.get("/usage", async (c) => {
    const { time_zone, ...query } = readQuery(usageQuerySchema, c.req.query());
    return c.json(usageCharts(await store.usage({ ...query, timeZone: time_zone }), query.by, price));
  });

  routes.get("/team", async (c) => c.json(teamReply(await team(TEAM_MAX_AGE_MS), c.req.query("thread"))));

  routes.get("/facets", async (c) => c.json(await store.facets()));

  routes.get("/revision", async (c) => {
    const id = c.req.query("trace");
    return c.json({ revision: await (id ? store.revision(id) : revision(REVISION_MAX_AGE_MS)) });
  });
  return routes;
}
