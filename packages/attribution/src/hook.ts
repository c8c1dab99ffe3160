export { type Author, authorsOf } from "./cache/authors-cache.js";
