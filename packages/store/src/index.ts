export { NewerFormatError } from "./core/newer-format-error.js";
export type * from "./core/store.js";
export type { UsageMeasures, UsageTally } from "./core/tally-usage.js";
export { discardIndex } from "./local/index-file.js";
export { type LocalStore, openLocalStore } from "./local/local-store.js";
export { openSqliteStore } from "./sqlite/sqlite-store.js";
