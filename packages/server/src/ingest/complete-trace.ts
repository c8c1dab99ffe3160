import { createHash } from "node:crypto";
import {
  errorDetailSchema,
  llmUsageSchema,
  modelUsageSchema,
  stepSchema,
  sumUsage,
  type Trace,
  traceSchema,
} from "@tracenote/schema";
import * as z from "zod";
import { Refusal } from "../refusal.js";
import { isObject } from "./check-trace.js";

type Fields = Record<string, unknown>;

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/;
const MAX_STEPS = 100_000;
const daySchema = z.iso.date();

/**
 * Makes a whole trace of the minimal shape: name, description, current_datetime and duration.
 * Other fields are kept. One that has a name of ours but another shape moves to `as_sent`.
 */
export function completeTrace(sent: unknown, agent: string): unknown {
  if (!isObject(sent)) throw new Refusal(400, "The body must be one JSON object.");
  if (sent.schema_version !== undefined && sent.schema_version !== 1) return sent;
  const start = toUtc(sent.current_datetime);
  if (!start)
    throw new Refusal(400, "current_datetime: it is required, as an ISO 8601 time such as 2026-12-21T14:05:00Z.");
  if ([sent.steps, sent.errors].some((list) => Array.isArray(list) && list.length > MAX_STEPS)) {
    throw new Refusal(413, `The trace is over the limit of ${MAX_STEPS} steps or errors.`);
  }

  const { name, description, duration, ...optional } = sent;
  const errors = eachObject(sent.errors, completeError);
  const steps = eachObject(sent.steps, stepCompleter(start));
  const isFatal = errors?.some(({ recoverable }) => recoverable === false);
  const environment = isObject(sent.environment) ? sent.environment : {};
  const completed = fit(
    traceSchema,
    {
      ...optional,
      current_datetime: start,
      steps: steps ?? sent.steps,
      errors: errors ?? sent.errors,
      llm_usage: completeUsage(sent.llm_usage) ?? sumUsage((steps ?? []) as Trace["steps"]),
      environment: isObject(sent.environment)
        ? fit(traceSchema.shape.environment, environment, { framework: agent })
        : sent.environment,
    },
    // With no id of its own, a resent trace is known by its content.
    {
      schema_version: 1,
      id: contentId(agent, sent),
      status: isFatal ? "error" : "ok",
      steps: [],
      errors: [],
      environment: { framework: agent },
    },
  );
  return { name, description, duration, ...completed };
}

/** `fields` over `defaults`, with nulls dropped and whatever `schema` would refuse moved to `as_sent`. */
function fit(schema: z.ZodObject, fields: Fields, defaults: Fields): Fields {
  const present = Object.entries(fields).filter(([name, value]) => value != null || !Object.hasOwn(schema.shape, name));
  const fits = ([name, value]: [string, unknown]) =>
    !Object.hasOwn(schema.shape, name) || z.validate(schema.shape[name], value);
  const misfits = present.filter((field) => !fits(field));
  return {
    ...defaults,
    ...Object.fromEntries(present.filter(fits)),
    ...(misfits.length > 0 && { as_sent: Object.fromEntries(misfits) }),
  };
}

function eachObject(list: unknown, complete: (item: Fields, index: number) => Fields): Fields[] | undefined {
  return Array.isArray(list) && list.every(isObject) ? list.map(complete) : undefined;
}

function completeError(error: Fields): Fields {
  return fit(errorDetailSchema, error, { error_type: "Error", message: "", recoverable: true });
}

/** Steps that have no start time are laid end to end. */
function stepCompleter(traceStart: string): (step: Fields, index: number) => Fields {
  let next = traceStart;
  return (step, index) => {
    const failure = typeof step.error === "string" && step.error ? { message: step.error } : step.error;
    const error = isObject(failure) ? completeError(failure) : failure;
    const defaults = {
      id: String(index + 1),
      action: "step",
      description: "",
      started_at: next,
      status: error ? "error" : "ok",
    };
    const completed = fit(
      stepSchema,
      { ...step, error, started_at: toUtc(step.started_at) ?? step.started_at },
      defaults,
    );
    next = new Date(Date.parse(String(completed.started_at)) + Number(completed.duration_ms ?? 0)).toJSON() ?? next;
    return completed;
  };
}

/** Usage that names one model at its top level gets the `by_model` list from which it is priced. */
function completeUsage(usage: unknown): unknown {
  if (!isObject(usage) || usage.by_model !== undefined) return usage;
  const row = modelUsageSchema.parse(
    fit(modelUsageSchema, usage, { provider: "unknown", model: "unknown", api_calls_count: 1 }),
  );
  return fit(llmUsageSchema, usage, { api_calls_count: row.api_calls_count, by_model: [row] });
}

/** A time with no zone, as Python's `isoformat()` writes, is taken as UTC. */
function toUtc(time: unknown): string | undefined {
  const [, day, clock = "00:00", zone = "Z"] = (typeof time === "string" && ISO_TIME.exec(time)) || [];
  return z.validate(daySchema, day) ? (new Date(`${day}T${clock}${zone}`).toJSON() ?? undefined) : undefined;
}

function contentId(agent: string, sent: Fields): string {
  return createHash("sha256")
    .update(JSON.stringify([agent, sent]))
    .digest("hex")
    .slice(0, 32);
}
