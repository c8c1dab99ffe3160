import { post, type Reply } from "../delivery/post.js";
import type { Destination } from "../destination/destination.js";

export function postTo(
  { url, query, headers, gzip, timeoutMs, tls }: Destination,
  body: string | Uint8Array,
  signal: AbortSignal,
  contentType = "application/json",
): Promise<Reply> {
  return post(url + query, body, {
    headers: { ...headers, "content-type": contentType },
    gzip,
    timeoutMs,
    tls,
    signal,
  });
}

/** Whatever may be a credential, with and without a scheme such as `Bearer`. */
export function secretsOf({ headers, query }: Destination): string[] {
  const values = Object.entries(headers).flatMap(([name, value]) => (name === "x-agent-id" ? [] : value));
  const parts = [
    ...values,
    ...values.map((value) => value.replace(/^\w+ /, "")),
    ...new URLSearchParams(query).values(),
  ];
  return parts.filter((part) => part.length >= 4);
}
