// What a hook's bundle may import: nothing here loads zod or the network.
export { cloneDir } from "./clone/clone-dir.js";
export { createOverlapPlugin } from "./hook/overlap-plugin.js";
export type { AuthorsOf } from "./hook/tell-threads.js";
export { BOTTOM, hashesOf, hashLines, type Lines, splitLines, TOP } from "./lines/hash-lines.js";
