import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { errorCode, errorMessage } from "@tracenote/state";
import type { Hono } from "hono";

export interface RunningServer {
  url: string;
  /** Stops listening, and lets the requests under way finish. The store stays open. */
  close(): Promise<void>;
}

const GRACE_MS = 10_000;
/** Longer than a load balancer's usual 60 s, so that it is never the server that hangs up on a request just sent. */
const KEEP_ALIVE_MS = 65_000;

export async function listen(app: Hono, host: string, port: number): Promise<RunningServer> {
  const handle = getRequestListener(app.fetch, { overrideGlobalObjects: false });
  const answering = new Set<ServerResponse>();
  const server = createServer({ requestTimeout: 120_000, keepAliveTimeout: KEEP_ALIVE_MS }, (request, response) => {
    answering.add(response);
    response.once("close", () => {
      answering.delete(response);
      if (!server.listening && answering.size === 0) server.closeAllConnections();
    });
    void handle(request, response);
  });

  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const cause = errorCode(error) === "EADDRINUSE" ? "it is in use. Choose another with --port" : errorMessage(error);
    throw Object.assign(new Error(`Could not listen on port ${port} of ${host}: ${cause}.`), {
      code: errorCode(error),
    });
  }

  return {
    url: `http://${/^[^[].*:|^:/.test(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      const deadline = setTimeout(() => server.closeAllConnections(), answering.size > 0 ? GRACE_MS : 0);
      await closed;
      clearTimeout(deadline);
    },
  };
}
