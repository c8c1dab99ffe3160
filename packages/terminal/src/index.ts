export * from "./data-formats.js";
export * from "./run-command.js";
export * from "./screen.js";
export * from "./table.js";
export * from "./time.js";
export * from "./user-error.js";
