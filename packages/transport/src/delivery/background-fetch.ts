import { readFileSync } from "node:fs";
import type { ClientRequest, IncomingMessage } from "node:http";
import type { TlsFiles } from "../destination/destination.js";

const MAX_REPLY_BYTES = 1024 * 1024;
/** Node waits for a connection that is being made even if nothing else is left to do, so that wait is kept short. */
const CONNECT_MS = 4000;

/**
 * A `fetch` for ky that sends `body` on a socket which does not keep the process alive; the built-in one has no such
 * setting. It follows no redirect, so credentials and records go to the address given and nowhere else.
 */
export function backgroundFetch(body: Uint8Array, signal: AbortSignal, tls: TlsFiles = {}): typeof fetch {
  return async (input) => {
    const { url, method, headers } = input as Request;
    const { request } = await (url.startsWith("https:") ? import("node:https") : import("node:http"));
    const pem = Object.entries(tls).flatMap(([name, path]) => (path ? [[name, readFileSync(path)]] : []));
    const reply = await new Promise<IncomingMessage>((resolve, reject) => {
      const options = { method, headers: Object.fromEntries(headers), signal, ...Object.fromEntries(pem) };
      detach(request(url, options, resolve))
        .on("error", reject)
        .end(body);
    });

    const chunks: Buffer[] = [];
    let bytes = 0;
    for await (const chunk of reply) {
      chunks.push(chunk);
      bytes += chunk.length;
      if (bytes > MAX_REPLY_BYTES) break;
    }
    const retryAfter = reply.headers["retry-after"];
    return new Response(bytes > 0 ? Buffer.concat(chunks) : null, {
      status: reply.statusCode,
      headers: retryAfter ? { "retry-after": retryAfter } : {},
    });
  };
}

function detach(request: ClientRequest): ClientRequest {
  return request.on("socket", (socket) => {
    socket.unref();
    if (!socket.connecting) return;
    const timer = setTimeout(() => request.destroy(new Error("The connection timed out")), CONNECT_MS).unref();
    socket.once("connect", () => clearTimeout(timer));
    request.once("close", () => clearTimeout(timer));
  });
}
