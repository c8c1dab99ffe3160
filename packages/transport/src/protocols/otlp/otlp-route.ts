import type { Trace } from "@tracenote/schema";
import { endpointMessage, outcomeOf, type Route } from "../../delivery/route.js";
import type { Destination } from "../../destination/destination.js";
import { parseJson } from "../../queue/segment.js";
import { postTo, secretsOf } from "../post-to.js";
import { keyValues, type ResourceSpans, type Span } from "./otlp-types.js";
import { decodeReply, encodeRequest } from "./protobuf.js";
import { traceSpans } from "./trace-spans.js";

/** OTLP forbids sending a request again after any other 5xx. */
const RETRYABLE = new Set([502, 503, 504]);

/** OTLP over HTTP. */
export function otlpRoute(destination: Destination): Route {
  const secrets = secretsOf(destination);
  return {
    // Encoding holds up the service's event loop, so it is done in small pieces.
    maxRecords: 200,
    maxBytes: 1024 * 1024,
    async send(records, context, signal) {
      let resourceSpans: ResourceSpans[];
      try {
        const { resource = {} } = (context ?? {}) as Pick<Destination, "resource">;
        resourceSpans = groupByService(
          records.map((record) => JSON.parse(record.toString())),
          resource,
        );
      } catch {
        return { kind: "rejected", reason: "The record is not a trace." };
      }
      const reply = await (destination.protobuf
        ? postTo(destination, encodeRequest(resourceSpans), signal, "application/x-protobuf")
        : postTo(destination, JSON.stringify({ resourceSpans }), signal));
      const outcome = outcomeOf(reply, secrets);
      if (outcome.kind === "failed" && reply.status >= 500 && !RETRYABLE.has(reply.status)) {
        return { kind: "rejected", reason: outcome.failure.message, whole: true };
      }
      if (outcome.kind !== "accepted") return outcome;

      const json = parseJson(reply.body.toString()) as Partial<ReturnType<typeof decodeReply>> | undefined;
      const { partialSuccess } = json ?? decodeReply(destination.protobuf ? reply.body : Buffer.alloc(0));
      const spans = Number(partialSuccess?.rejectedSpans);
      if (!(spans > 0)) return outcome;
      // The reply does not say whose spans they were, so each counts as one trace.
      const reason = `The endpoint rejected ${spans} spans. ${endpointMessage(partialSuccess?.errorMessage, secrets)}`;
      return { kind: "accepted", rejected: { count: spans, reason: reason.trim() } };
    },
  };
}

/** With no service name set, a trace's framework stands in for it. */
function groupByService(traces: Trace[], resource: Record<string, string>): ResourceSpans[] {
  const services = new Map<string, Span[]>();
  for (const trace of traces) {
    const name = resource["service.name"] ?? trace.environment.framework;
    const spans = services.get(name) ?? [];
    services.set(name, spans);
    for (const span of traceSpans(trace)) spans.push(span);
  }
  return Array.from(services, ([name, spans]) => ({
    resource: { attributes: keyValues({ ...resource, "service.name": name }) },
    scopeSpans: [{ scope: { name: "tracenote" }, spans }],
  }));
}
