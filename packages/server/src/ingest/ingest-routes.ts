import type { HttpBindings } from "@hono/node-server";
import type { Trace } from "@tracenote/schema";
import type { TeamStore } from "@tracenote/store/core";
import { type Context, Hono } from "hono";
import { LIMITS } from "../limits.js";
import { Refusal } from "../refusal.js";
import { isObject, traceProblem } from "./check-trace.js";
import { completeTrace } from "./complete-trace.js";
import { parseJson } from "./parse-json.js";
import { bodyReader } from "./read-body.js";
import { redactFields } from "./redact-fields.js";

const TAKEN = "A trace with this id belongs to another agent.";

/** `admit` gives the name of the agent that is calling, or throws. */
export function ingestRoutes(store: TeamStore, admit: (c: Context) => Promise<string>) {
  const withBody = bodyReader();
  const routes = new Hono<{ Bindings: HttpBindings }>();

  routes.post("/traces", async (c) => {
    const agent = await admit(c);
    return c.json(await withBody(c.env.incoming, (body) => putBatch(store, redactFields(parseJson(body)), agent)));
  });

  routes.post("/agents/:agent/trace", async (c) => {
    const agent = await admit(c);
    return withBody(c.env.incoming, async (body) => {
      const trace = completeTrace(redactFields(parseJson(body)), agent) as Trace;
      const problem = traceProblem(trace);
      if (problem) throw new Refusal(400, problem);
      if ((await store.put([trace], agent)).length > 0) throw new Refusal(403, TAKEN);
      return c.json({ id: trace.id, traceId: trace.id });
    });
  });

  routes.get("/agents/:agent/health", async (c) =>
    c.json({ status: "ok", agentName: await admit(c), timestamp: new Date().toISOString() }),
  );
  return routes;
}

async function putBatch(store: TeamStore, body: unknown, agent: string) {
  const sent = isObject(body) ? body.traces : undefined;
  if (!Array.isArray(sent)) throw new Refusal(400, 'The body must be {"traces": [...]}.');
  if (sent.length > LIMITS.tracesPerBatch) {
    throw new Refusal(413, `The batch is over the limit of ${LIMITS.tracesPerBatch} traces.`);
  }
  const problems = sent.map(traceProblem);
  const valid: Trace[] = sent.filter((_, index) => !problems[index]);
  const taken = new Set(await store.put(valid, agent));
  const rejected = sent.flatMap((trace, index) => {
    const id = typeof trace?.id === "string" ? trace.id.slice(0, 2 * LIMITS.idLength) : undefined;
    const error = problems[index] ?? (taken.has(trace.id) ? TAKEN : undefined);
    return error ? [{ index, id, error }] : [];
  });
  return { accepted: sent.length - rejected.length, rejected };
}
