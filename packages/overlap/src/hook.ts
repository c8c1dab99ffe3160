export { BOTTOM, hashesOf, hashLines, type Lines, splitLines, TOP } from "./lines/hash-lines.js";
