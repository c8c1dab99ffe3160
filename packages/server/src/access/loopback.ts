import type { MiddlewareHandler } from "hono";
import { Refusal } from "../refusal.js";

export function isLoopback(hostname: string): boolean {
  return /^(?:localhost|127(?:\.\d{1,3}){3}|::1|\[::1\])$/i.test(hostname);
}

/**
 * Guards a server that asks for no key. Any web page can make a browser call loopback: directly, which shows in
 * Origin, or through a name of its own that resolves here, which shows in Host.
 */
export const sameMachineOnly: MiddlewareHandler = (c, next) => {
  const host = c.req.header("host") ?? "";
  if (!isLoopback(host.replace(/:\d+$/, ""))) {
    throw new Refusal(403, "The Host header does not name this machine. Open the page at localhost or 127.0.0.1.");
  }
  const origin = c.req.header("origin");
  const isForeignFetch = c.req.path.startsWith("/api/") && /-site$/.test(c.req.header("sec-fetch-site") ?? "");
  if (isForeignFetch || (origin !== undefined && origin !== `http://${host}`)) {
    throw new Refusal(403, "The request's Origin is another site. Only Tracenote's own page may call this server.");
  }
  return next();
};
