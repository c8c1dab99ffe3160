export { type AgentTraceRecord, toAgentTrace } from "./agent-trace.js";
export { type AttributeOptions, type Attribution, attributeFile } from "./blame/attribute-file.js";
export { type LineSpan, parseSpan } from "./blame/line-span.js";
export type { AttributedRange } from "./blame/to-ranges.js";
export * from "./hook.js";
export { attributionFeature } from "./upkeep/attribution-feature.js";
export { syncNotes, syncNotesIfDue } from "./upkeep/sync-notes.js";
