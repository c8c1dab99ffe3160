// What every implementation of the store shares. It loads no database.
export { NewerFormatError } from "./newer-format-error.js";
export { planWrites } from "./plan-writes.js";
export { queryWords, searchText, splitWords } from "./search-words.js";
export type * from "./store.js";
export * from "./tally-usage.js";
export * from "./trace-row.js";
export * from "./usage-query.js";
