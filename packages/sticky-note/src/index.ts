export { type ImportResult, importStickyNote } from "./import-sticky-note.js";
export type { Problem } from "./read/source-file.js";
