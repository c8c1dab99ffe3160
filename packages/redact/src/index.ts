export { printable, printableLine } from "./printable.js";
export { createRedactor, defaultRedactor, type Redactor, type RedactorOptions } from "./redactor.js";
export { REDACTED } from "./span.js";
export { truncate } from "./truncate.js";
