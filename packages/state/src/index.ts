export { decodeText, lostCharacters } from "./decode-text.js";
export { digest } from "./digest.js";
export * from "./files.js";
export * from "./home.js";
export { isoTime } from "./iso-time.js";
export * from "./lock.js";
export * from "./log.js";
export * from "./read-records.js";
