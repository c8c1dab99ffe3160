import { readFileSync } from "node:fs";
import type { ClientRequest, IncomingMessage } from "node:http";
import type { TlsFiles } from "../destination/destination.js";

const MAX_REPLY_BYTES = 1024 * 1024;
/** Node waits for a connection that is being made even if nothing else is left to do, so that wait is kept short. */
const CONNECT_MS = 4000;

/** The two bodies go past `Request` and `Response`, whose web streams cost more than the rest of the exchange. */
export interface Exchange {
  sent: Uint8Array;
  received?: Buffer;
}

let http: Promise<typeof import("node:http")> | undefined;
let https: Promise<typeof import("node:https")> | undefined;

function clientFor(url: string) {
  if (url.startsWith("https:")) {
    https ??= import("node:https");
    return https;
  }
  http ??= import("node:http");
  return http;
}

/**
 * A `fetch` for ky on a socket which does not keep the process alive; the built-in one has no such setting. It follows
 * no redirect, so credentials and records go to the address given and nowhere else.
 */
export function backgroundFetch(exchange: Exchange, signal: AbortSignal, tls: TlsFiles = {}): typeof fetch {
  return async (input) => {
    const { url, method, headers } = input as Request;
    const { request } = await clientFor(url);
    const pem = Object.entries(tls).flatMap(([name, path]) => (path ? [[name, readFileSync(path)]] : []));
    const reply = await new Promise<IncomingMessage>((resolve, reject) => {
      const options = { method, headers: Object.fromEntries(headers), signal, ...Object.fromEntries(pem) };
      detach(request(url, options, resolve))
        .on("error", reject)
        .end(exchange.sent);
    });

    exchange.received = await readBody(reply);
    const retryAfter = reply.headers["retry-after"];
    return new Response(null, {
      status: reply.statusCode,
      headers: retryAfter ? { "retry-after": retryAfter } : {},
    });
  };
}

function readBody(reply: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let bytes = 0;
    const finish = () => resolve(Buffer.concat(chunks));
    reply.on("end", finish).on("error", reject);
    reply.on("data", (chunk: Buffer) => {
      chunks.push(chunk);
      bytes += chunk.length;
      if (bytes <= MAX_REPLY_BYTES) return;
      finish();
      reply.destroy();
    });
  });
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
