export type { Call } from "./call.js";
export { Instrumentor } from "./instrumentor.js";
export { observeStream } from "./observe-stream.js";
export type {
  Api,
  CallRequest,
  Message,
  Patcher,
  Provider,
  Reading,
  RequestChange,
  Usage,
  WatchOptions,
} from "./provider.js";
export { sumCounts } from "./sum-counts.js";
export { UnsupportedClientError } from "./unsupported-client-error.js";
export { watchWith } from "./watch-with.js";
