import type { LocalStore } from "@tracenote/store";
import { type AppOptions, createApp } from "./create-app.js";
import { listen, type RunningServer } from "./listen.js";
import { type QueryOptions, queryRoutes } from "./query/query-routes.js";
import { sharedAnswer } from "./shared-answer.js";

export interface ViewerServerOptions extends AppOptions, QueryOptions {
  store: LocalStore;
  /** 0 for any free port. */
  port: number;
}

const INDEX_MAX_AGE_MS = 500;

/** The page and the query API for this machine's traces, on loopback. It indexes only while a page is asking. */
export function startViewerServer(options: ViewerServerOptions): Promise<RunningServer> {
  const { store, onError } = options;
  // One unreadable source must not hide the traces that are already indexed.
  const catchUp = sharedAnswer<unknown>(() => store.catchUp().catch(onError));
  const api = queryRoutes(options, (_, next) => catchUp(INDEX_MAX_AGE_MS).then(next));
  return listen(createApp(options, { mode: "local", needs_key: false }, api), "127.0.0.1", options.port);
}
