import { endpointMessage, outcomeOf, type Route } from "../delivery/route.js";
import type { Destination } from "../destination/destination.js";
import { parseJson } from "../queue/segment.js";
import { postTo, secretsOf } from "./post-to.js";

const OPENING = '{"traces":[';

interface Receipt {
  rejected?: ({ index?: number; error?: unknown } | null)[];
}

/** Our own protocol. The outbox already holds its JSON, so records go out as they are, unparsed. */
export function tracenoteRoute(destination: Destination): Route {
  const secrets = secretsOf(destination);
  return {
    maxRecords: 1000,
    maxBytes: 4 * 1024 * 1024,
    async send(records, _context, signal) {
      const reply = await postTo(destination, requestBody(records), signal);
      const outcome = outcomeOf(reply, secrets);
      if (outcome.kind !== "accepted") return outcome;
      const text = reply.body.toString();
      // A sign-in page or a web app's catch-all route also answers 200.
      if (/^\s*</.test(text)) {
        return { kind: "failed", failure: { message: "The reply is a web page, not a receipt", retryable: false } };
      }
      const { rejected } = (parseJson(text) ?? {}) as Receipt;
      if (!Array.isArray(rejected) || rejected.length === 0) return outcome;
      const indexes = rejected.flatMap((entry) => entry?.index ?? []);
      const reason = endpointMessage(rejected[0]?.error, secrets) || "The endpoint rejected it.";
      return { kind: "accepted", rejected: { count: rejected.length, indexes, reason } };
    },
  };
}

function requestBody(records: Buffer[]): Buffer {
  const body = Buffer.allocUnsafe(records.reduce((bytes, { length }) => bytes + length + 1, OPENING.length + 1));
  let at = body.write(OPENING);
  for (const record of records) {
    body.set(record, at);
    at += record.length;
    body[at++] = 0x2c;
  }
  body.write("]}", at - 1);
  return body;
}
