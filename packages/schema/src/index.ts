export * from "./agent-event.js";
export * from "./thread.js";
export * from "./trace.js";
export type { TraceChange, TraceSource } from "./trace-source.js";
export { sumUsage } from "./usage.js";
