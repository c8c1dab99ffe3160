import { defaultRedactor } from "@tracenote/redact";
import { errorMessage } from "@tracenote/state";
import type { TraceReader } from "@tracenote/store/core";
import { Hono } from "hono";
import { secureHeaders } from "hono/secure-headers";
import { sameMachineOnly } from "./access/loopback.js";
import type { ServerInfo } from "./query/api-types.js";
import { Refusal } from "./refusal.js";
import { viewerFiles } from "./viewer-files.js";

export interface AppOptions {
  store: TraceReader;
  /** The folder of the built page. */
  viewerDir: string;
  /** Hears of failures that are no fault of the caller's. */
  onError(error: unknown): void;
}

const SELF = ["'self'"];
const NONE = ["'none'"];
const RETRY_SECONDS = 5;

/** What both servers share: headers, errors, the health route and the page, around the routes in `api`. */
export function createApp({ store, viewerDir, onError }: AppOptions, info: ServerInfo, api: Hono): Hono {
  const app = new Hono();
  app.use(
    secureHeaders({
      // Whether the site is HTTPS only is for the proxy that ends TLS to say.
      strictTransportSecurity: false,
      contentSecurityPolicy: {
        defaultSrc: SELF,
        objectSrc: NONE,
        baseUri: NONE,
        formAction: NONE,
        frameAncestors: NONE,
        requireTrustedTypesFor: ["'script'"],
      },
    }),
  );
  if (!info.needs_key) app.use(sameMachineOnly);
  app.use("/api/*", (c, next) => {
    c.header("cache-control", "no-store");
    return next();
  });

  app.on("GET", ["/health", "/api/v1/health"], async (c) => {
    await store.findIds("health", 1);
    return c.json({ status: "ok" });
  });
  app.get("/api/v1/info", (c) => c.json(info));
  app.route("/api/v1", api);
  app.get("*", viewerFiles(viewerDir));

  app.notFound((c) => c.json({ error: "There is no such route." }, 404));
  app.onError((error, c) => {
    if (!(error instanceof Refusal)) onError(error);
    const cause = info.needs_key ? "see the server's log" : defaultRedactor.preview(errorMessage(error), 300);
    const refusal =
      error instanceof Refusal ? error : new Refusal(503, `The trace store failed: ${cause}`, RETRY_SECONDS);
    if (refusal.retryAfterSeconds) c.header("retry-after", String(refusal.retryAfterSeconds));
    return c.json({ error: refusal.message }, refusal.status);
  });
  return app;
}
