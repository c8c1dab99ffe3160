import { setTimeout as sleep } from "node:timers/promises";
import { truncate } from "@tracenote/redact";
import type { Trace } from "@tracenote/schema";
import { outcomeOf, type Route } from "../delivery/route.js";
import type { Destination } from "../destination/destination.js";
import { postTo, secretsOf } from "./post-to.js";

// The limits that Infinium documents for its own client.
const REQUEST_GAP_MS = 100;
const BURST = 20;
const MAX_DURATION_SECONDS = 86_400;

/** Infinium's documented route: one uncompressed trace a request. */
export function infiniumRoute(destination: Destination): Route {
  const secrets = secretsOf(destination);
  let nextSlot = Number.NEGATIVE_INFINITY;
  return {
    maxRecords: 1,
    maxBytes: 1024 * 1024,
    async send([record], _context, signal) {
      let body: string;
      try {
        body = JSON.stringify(infiniumBody(JSON.parse(String(record))));
      } catch {
        return { kind: "rejected", reason: "The record is not a trace." };
      }
      nextSlot = Math.max(nextSlot + REQUEST_GAP_MS, performance.now() - (BURST - 1) * REQUEST_GAP_MS);
      if (nextSlot > performance.now()) await sleep(nextSlot - performance.now(), undefined, { ref: false });
      return outcomeOf(await postTo(destination, body, signal), secrets);
    },
  };
}

function infiniumBody(trace: Trace) {
  const { llm_usage: usage, steps, errors, environment, input_summary, output_summary } = trace;
  const main = usage?.by_model.toSorted((a, b) => (b.total_tokens ?? 0) - (a.total_tokens ?? 0))[0];
  return {
    name: truncate(trace.name, 500),
    description: truncate(trace.description || trace.name, 10_000),
    current_datetime: trace.current_datetime,
    duration: Math.min(trace.duration, MAX_DURATION_SECONDS),
    input_summary,
    output_summary,
    steps,
    errors,
    environment,
    llm_usage: usage && {
      model: main?.model,
      provider: main?.provider,
      prompt_tokens: usage.prompt_tokens,
      completion_tokens: usage.completion_tokens,
      total_tokens: usage.total_tokens,
      api_calls_count: usage.api_calls_count,
    },
  };
}
