export { createKey, revokeKeys } from "./access/keys.js";
export { isLoopback } from "./access/loopback.js";
export type { RunningServer } from "./listen.js";
export type * from "./query/api-types.js";
export { startTeamServer, type TeamServerOptions } from "./team-server.js";
export { startViewerServer, type ViewerServerOptions } from "./viewer-server.js";
